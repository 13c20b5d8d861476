import type { ModelReader } from "./format.js";

/** The model formats, by extension. A reader is loaded only when needed. */
export const MODEL_FORMATS: ReadonlyMap<string, () => Promise<ModelReader>> = new Map([
  ["aut", async () => (await import("./aut/read.js")).readAut],
  ["json", async () => (await import("./kripke/json.js")).readJson],
  ["ks", async () => (await import("./kripke/ks.js")).readKs],
  ["smv", async () => (await import("./smv/read.js")).readSmv],
  ["pnml", async () => (await import("./petri/read.js")).readPnml],
  ["ccs", async () => (await import("./ccs/read.js")).readCcs],
  ["wccs", async () => (await import("./ccs/read.js")).readWccs],
  ["wks", async () => (await import("./ccs/read.js")).readWks],
  ["wkp", async () => (await import("./ccs/read.js")).readWkp],
]);

/** The formats whose readers heed `process`. */
export const FORMATS_WITH_PROCESSES: ReadonlySet<string> = new Set(["ccs", "wccs", "wks", "wkp"]);
