export * from "./library.js";
export { experiment, mergeExperiments, type ExperimentOptions } from "./experiment/experiment.js";
export { experimentFiles } from "./experiment/files.js";
export type { RunRecord } from "./experiment/records.js";
