/** The live console. */

import { awaitSetup, receiveFrames } from "viewer/connection";
import { openSiteConsole } from "viewer/site-console";
import { openWarehouseConsole } from "viewer/warehouse-console";

const setup = await awaitSetup();
const { floorView, hasStock } = setup;
const isSite = "site" in floorView;
for (const unused of document.querySelectorAll(isSite ? ".on-layout" : ".on-site")) unused.remove();
if (isSite) receiveFrames(setup, openSiteConsole(floorView));
else receiveFrames(setup, openWarehouseConsole(floorView, hasStock));
