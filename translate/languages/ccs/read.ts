import type { ModelReader } from "../format.js";
import { withCaalFormulas } from "./caal.js";
import { openGraph } from "./graph.js";
import { openProcesses } from "./open.js";
import { openProject } from "./project.js";
import { withWkToolFormulas } from "./formulas.js";

export const readCcs: ModelReader = async (input, context) =>
  withCaalFormulas(openProcesses(await input.source(), "ccs", context).model);

export const readWccs: ModelReader = async (input, context) =>
  withWkToolFormulas(openProcesses(await input.source(), "wccs", context).model);

export const readWks: ModelReader = async (input, context) =>
  withWkToolFormulas(openGraph(await input.source(), context).model);

export const readWkp: ModelReader = async (input, context) => openProject(await input.source(), context);
