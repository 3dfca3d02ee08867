/** The live console. */

import { awaitSetup, receiveFrames } from "viewer/console/connection";
import { openSiteConsole } from "viewer/console/site-console";
import { openWarehouseConsole } from "viewer/console/warehouse-console";

const setup = await awaitSetup();
const { floorView, hasStock } = setup;
const isSite = "site" in floorView;
for (const unused of document.querySelectorAll(isSite ? ".on-layout" : ".on-site")) unused.remove();
if (isSite) receiveFrames(setup, openSiteConsole(floorView));
else receiveFrames(setup, openWarehouseConsole(floorView, hasStock));
