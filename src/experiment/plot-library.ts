// The build bundles this module, so that users need not install the sixty packages behind it.
export { areaY, dot, line, plot, text, type Markish, type ScaleOptions } from "@observablehq/plot";
export { parseHTML } from "linkedom";
