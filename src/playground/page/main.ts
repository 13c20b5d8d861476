import type { Catalogue } from "../catalogue.js";
import { WorkerClient } from "./client.js";

/** JSON, written in when the playground is built. */
declare const CATALOGUE: string;

// The library loads in its worker while the page loads the editors.
const decider = new WorkerClient();
decider.start();
await (await import("./app.js")).startApp(JSON.parse(CATALOGUE) as Catalogue, decider);
