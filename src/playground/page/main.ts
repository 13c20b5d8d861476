import { WorkerClient } from "./client.js";

// A worker cannot start while the page's thread is busy, so it is started before the editors are loaded.
const decider = new WorkerClient();
decider.start();
await (await import("./app.js")).startApp(decider);
