// Starts virtual robots of vda-5050-lib for the tests. Its argument is a JSON list with an object for each.

import vda from "vda-5050-lib";

for (const { serialNumber, brokerUrl, x, y, mapId = "floor", timeLapse = 6 } of JSON.parse(process.argv[2])) {
  const robot = new vda.AgvController(
    { manufacturer: "Virtual", serialNumber },
    { interfaceName: "uagv", vdaVersion: "2.0.0", transport: { brokerUrl, reconnectPeriod: 300 } },
    { agvAdapterType: vda.VirtualAgvAdapter, publishVisualizationInterval: 100 },
    { initialPosition: { mapId, x, y, theta: 0, lastNodeId: "0" }, tickRate: 50, timeLapse },
  );
  await robot.start();
}
console.log("ready");
process.stdin.resume().on("end", () => process.exit());
