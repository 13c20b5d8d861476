import { statSync } from "node:fs";
import { InputError } from "../../bes/base/errors.js";
import { FAMILIES, familyNamed } from "../generate/families.js";
import { isSystem } from "../pipeline/load.js";
import { Run } from "../pipeline/run.js";
import { contestantsOf, contestantTitle, type Contestant, type ContestantOptions } from "./contestants.js";
import { digestOfFile } from "./digest.js";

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
  /** How a file is read. */
  readonly format?: string;
  readonly minParity?: boolean;
}

/** One run, in a process of its own. */
export interface Job extends Contestant {
  readonly instance: Instance;
  readonly preprocess: boolean;
  /** Counts from 1. */
  readonly repeat: number;
  readonly timeout: number;
  readonly maxMemory: number;
}

export interface PlanOptions extends ContestantOptions {
  /** 1000 by default. */
  readonly sizes?: readonly number[];
  /** 2 by default. */
  readonly depths?: readonly number[];
  /** 1 by default. */
  readonly seeds?: readonly number[];
  /** How files are read. */
  readonly format?: string;
  readonly minParity?: boolean;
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

export function instanceKey({ subject, digest, size, depth, seed, formula, format, minParity }: Instance): string {
  return JSON.stringify([subject, digest, size, depth, seed, formula, format, minParity]);
}

export function jobKey(job: Job): string {
  return JSON.stringify([instanceKey(job.instance), contestantTitle(job), job.preprocess, job.repeat]);
}

async function instancesOf(subject: string, options: PlanOptions): Promise<Instance[]> {
  const { sizes = [1000], depths = [2], seeds = [1], formulas = ["game-formula"], format, minParity } = options;
  const isFile = !FAMILIES.has(subject) && statSync(subject, { throwIfNoEntry: false })?.isFile();
  if (!isFile && /[./]/.test(subject)) throw new InputError(`there is no file ${subject}`);
  const family = isFile ? undefined : familyNamed(subject);
  if (family?.kind === "formula")
    throw new InputError(`${subject} is a family of formulas; give a model, with --formula ${subject}`);

  let instances: Instance[] = [
    family
      ? { subject }
      : { subject, digest: await digestOfFile(subject), ...(format && { format }), ...(minParity && { minParity }) },
  ];
  const vary = (field: keyof Instance, values: readonly unknown[], applies: (instance: Instance) => unknown): void => {
    instances = instances.flatMap((instance) =>
      applies(instance) ? [...new Set(values)].map((value) => ({ ...instance, [field]: value })) : [instance],
    );
  };
  vary("formula", formulas, () => (family ? family.kind === "model" : !isSystem(subject, new Run({ format }))));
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
  const { repeats = 1, preprocess = true, timeout = 60, maxMemory = 4000, shard } = options;
  if (subjects.length === 0) throw new InputError("expected a family or a file to run on");
  const contestants = await contestantsOf(options);
  const jobs: Job[] = [];
  for (const subject of new Set(subjects)) {
    for (const instance of await instancesOf(subject, options)) {
      for (const contestant of contestants) {
        if (contestant.engine !== undefined && instance.formula === undefined)
          throw new InputError(`--engines is for models, and ${subject} is an equation system`);
        for (let repeat = 1; repeat <= repeats; repeat++)
          jobs.push({ instance, ...contestant, preprocess, repeat, timeout, maxMemory });
      }
    }
  }
  return shard ? jobs.filter((_, index) => index % shard.count === shard.index - 1) : jobs;
}
