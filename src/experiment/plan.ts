import { createReadStream, statSync } from "node:fs";
import { InputError } from "../../bes/base/errors.js";
import { FAMILIES, familyNamed } from "../generate/families.js";
import { isSystem } from "../pipeline/load.js";
import { Run } from "../pipeline/run.js";
import { chosenSolver } from "../pipeline/solving.js";

/** One question. All solvers must give it the same answer. */
export interface Instance {
  /** A family's name or a file's path. */
  readonly subject: string;
  /** Of a file's content, so that results for an edited file are not taken as its own. */
  readonly digest?: string;
  readonly size?: number;
  readonly depth?: number;
  readonly seed?: number;
  /** For a model: a formula family's name, or a formula's text. */
  readonly formula?: string;
}

/** One run, in a process of its own. */
export interface Job {
  readonly instance: Instance;
  readonly solver: string;
  readonly preprocess: boolean;
  /** Counts from 1. */
  readonly repeat: number;
  readonly timeout: number;
  readonly maxMemory: number;
}

export interface PlanOptions {
  /** 1000 by default. */
  readonly sizes?: readonly number[];
  /** 2 by default. */
  readonly depths?: readonly number[];
  /** 1 by default. */
  readonly seeds?: readonly number[];
  /** `auto` by default. */
  readonly solvers?: readonly string[];
  /** For models: formula families, taken at each depth, or formulas' texts. By default `game-formula`. */
  readonly formulas?: readonly string[];
  readonly repeats?: number;
  readonly preprocess?: boolean;
  /** Seconds for each run; 60 by default. */
  readonly timeout?: number;
  /** Megabytes for each run; 4000 by default. */
  readonly maxMemory?: number;
  /** Run only part `index` (from 1) of `count`. */
  readonly shard?: { readonly index: number; readonly count: number };
}

export function instanceKey({ subject, digest, size, depth, seed, formula }: Instance): string {
  return JSON.stringify([subject, digest, size, depth, seed, formula]);
}

export function jobKey({ instance, solver, preprocess, repeat }: Job): string {
  return JSON.stringify([instanceKey(instance), solver, preprocess, repeat]);
}

async function digestOf(path: string): Promise<string> {
  const hash = (await import("node:crypto")).createHash("sha256");
  for await (const chunk of createReadStream(path)) hash.update(chunk as Buffer);
  return hash.digest("hex").slice(0, 16);
}

async function instancesOf(subject: string, options: PlanOptions): Promise<Instance[]> {
  const { sizes = [1000], depths = [2], seeds = [1], formulas = ["game-formula"] } = options;
  const isFile = !FAMILIES.has(subject) && statSync(subject, { throwIfNoEntry: false })?.isFile();
  if (!isFile && /[./]/.test(subject)) throw new InputError(`there is no file ${subject}`);
  const family = isFile ? undefined : familyNamed(subject);
  if (family?.kind === "formula")
    throw new InputError(`${subject} is a family of formulas; give a model, with --formula ${subject}`);

  let instances: Instance[] = [family ? { subject } : { subject, digest: await digestOf(subject) }];
  const vary = (field: keyof Instance, values: readonly unknown[], applies: (instance: Instance) => unknown): void => {
    instances = instances.flatMap((instance) =>
      applies(instance) ? [...new Set(values)].map((value) => ({ ...instance, [field]: value })) : [instance],
    );
  };
  vary("formula", formulas, () => (family ? family.kind === "model" : !isSystem(subject, new Run({}))));
  vary("size", sizes, () => family);
  vary(
    "depth",
    depths,
    ({ formula = "" }) => family?.uses?.includes("depth") || FAMILIES.get(formula)?.kind === "formula",
  );
  vary("seed", seeds, () => family?.uses?.includes("seed"));
  return instances;
}

/** The same arguments give the same jobs in the same order on every machine, so shards neither overlap nor leave gaps. */
export async function planJobs(subjects: readonly string[], options: PlanOptions): Promise<Job[]> {
  const { solvers = ["auto"], repeats = 1, preprocess = true, timeout = 60, maxMemory = 4000, shard } = options;
  if (subjects.length === 0) throw new InputError("expected a family or a file to run on");
  for (const solver of solvers) chosenSolver(new Run({ solver }));
  const jobs: Job[] = [];
  for (const subject of new Set(subjects)) {
    for (const instance of await instancesOf(subject, options)) {
      for (const solver of new Set(solvers)) {
        for (let repeat = 1; repeat <= repeats; repeat++)
          jobs.push({ instance, solver, preprocess, repeat, timeout, maxMemory });
      }
    }
  }
  return shard ? jobs.filter((_, index) => index % shard.count === shard.index - 1) : jobs;
}
