import { BOUNDED } from "./bounded/entry.js";
import type { EngineEntry } from "./engine.js";
import { explicitEngine } from "./explicit/engine.js";
import { NETS } from "./nets/entry.js";
import { SYNC } from "./sync/entry.js";
import { WEIGHTED } from "./weighted/entry.js";
import { SYMBOLIC } from "./symbolic/entry.js";

/** The engines of `check`, in the order of their turns under `auto`. */
export const ENGINES: readonly EngineEntry[] = [
  NETS,
  WEIGHTED,
  SYNC,
  {
    name: "explicit",
    refusal: () => undefined,
    share: () => 1,
    load: async (run) => explicitEngine(run),
  },
  SYMBOLIC,
  BOUNDED,
];
