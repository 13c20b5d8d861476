// The process of one run: it gets a job as a message, and answers with a measurement.
import { InputError, LimitError } from "../../bes/base/errors.js";
import { hundredths } from "../../bes/solver.js";
import { WrongSolution } from "../../bes/solvers/custom.js";
import { generate } from "../api/generate.js";
import { info } from "../api/info.js";
import { solve } from "../api/solve.js";
import { readSystem, systemOf } from "../api/systems.js";
import { FAMILIES } from "../generate/families.js";
import type { InputSpec } from "../input/open.js";
import { openChecker } from "../pipeline/checker.js";
import { explainExhaustion } from "../pipeline/memory.js";
import type { Options } from "../pipeline/options.js";
import { Run, type Result } from "../pipeline/run.js";
import { importSolver } from "./contestants.js";
import { digestOf } from "./digest.js";
import { runExternal } from "./external.js";
import type { WorkerMessage, WorkerTask } from "./launch.js";
import type { Job } from "./plan.js";
import type { Measurement } from "./records.js";

/** A first run, cut off after this long, loads the code that the measured one needs. */
const REHEARSAL_SECONDS = 0.1;
/** The depth of a model's equations is left out if making them all takes longer. */
const DEPTH_SECONDS = 5;

/** An instance as the library takes it. */
interface Task {
  readonly input: InputSpec;
  readonly formula?: string;
  readonly options: Options;
}

const tell = (message: WorkerMessage): Promise<unknown> => new Promise((sent) => process.send?.(message, sent));

async function taskOf({ instance, timeout, maxMemory }: Job): Promise<Task> {
  const { subject, digest, size = 0, depth, seed, format, minParity } = instance;
  const family = digest === undefined ? FAMILIES.get(subject) : undefined;
  const options = { timeout, maxMemory, format, minParity };
  const formulas = FAMILIES.get(instance.formula ?? "");
  const stem = family?.kind === "model" ? family.stem : "a";
  const formula = formulas?.kind === "formula" ? formulas.make(depth ?? 1, stem) : instance.formula;
  if (!family) return { input: subject, formula, options };
  const to = family.kind === "system" ? "pg" : "aut";
  const text = [...(await generate(subject, size, { ...options, depth, seed, to }))].join("");
  return { input: { name: subject, format: to, text }, formula, options };
}

/** Reads the input, and gives the work that is left. */
async function prepare({ input, formula }: Task, options: Options): Promise<() => Promise<Result>> {
  if (formula !== undefined) {
    const checker = await openChecker(input, formula, new Run(options));
    return () => checker.check(0);
  }
  const system = await readSystem(input, options);
  // Like the solvers that it is compared with, `auto` decides every variable.
  const values = (options.solver ?? "auto") === "auto";
  return async () => (await solve(system, { ...options, values })).results[0];
}

async function rehearse(task: Task, options: Options): Promise<void> {
  const quietly = (each: Task, timeout: number | undefined): Promise<unknown> =>
    prepare(each, { ...options, timeout, format: each === task ? options.format : undefined })
      .then((work) => work())
      .catch(() => undefined);
  await quietly(task, REHEARSAL_SECONDS);
  // These end in time whatever the instance, and so leave clingo running.
  if (task.formula !== undefined) await quietly({ ...task, input: { text: "s -> s", format: "ks" } }, options.timeout);
  const input = { text: "pbes nu X = Y; mu Y = X || Y; init X;", format: "bes" };
  await quietly({ input, options }, options.timeout);
}

async function measureOwn(job: Job, task: Task): Promise<Measurement> {
  const { engine, preprocess, clingo, module } = job;
  const solver = module === undefined ? job.solver : await importSolver(module);
  const options = { ...task.options, solver, engine, preprocess, clingo, certify: module !== undefined, jobs: 1 };
  // A user's solver need not heed the time limit, so the launcher keeps it too.
  await tell({ phase: "solving" });
  await rehearse(task, options);
  await tell({ phase: "reading" });
  const work = await prepare(task, options);
  await tell({ phase: "solving" });
  const [began, cpuBefore] = [performance.now(), process.cpuUsage()];
  const { holds, stopped, stats } = await work();
  const { user, system } = process.cpuUsage(cpuBefore);
  const verifying = Number(stats.certifyMs ?? 0);
  const milliseconds = hundredths(Math.max(performance.now() - began - verifying, 0));
  if (stopped !== undefined) return stoppedBy(stopped);
  if (milliseconds > 1000 * job.timeout) return { status: "timeout", holds: null };
  const megabytes = Math.round(process.resourceUsage().maxRSS / 1024);
  const cpuMilliseconds = hundredths(Math.max((user + system) / 1000 - verifying, 0));
  return { status: "ok", holds, milliseconds, cpuMilliseconds, megabytes, stats };
}

async function measureExternal(job: Job, { input, formula, options }: Task, folder: string): Promise<Measurement> {
  const system = await (formula === undefined ? readSystem(input, options) : systemOf(input, formula, options));
  return runExternal(job, system, folder);
}

function stoppedBy(message: string): Measurement {
  return { status: message.includes("--timeout") ? "timeout" : "limit", holds: null, message };
}

function failure(thrown: unknown): Measurement {
  const error = explainExhaustion(thrown);
  if (error instanceof LimitError) return stoppedBy(error.message);
  const status = error instanceof WrongSolution ? "wrong" : error instanceof InputError ? "refused" : "failed";
  return { status, holds: null, message: error instanceof Error ? error.message : String(error) };
}

/** Measured last, so that it adds nothing to the run's peak of memory. */
async function alternationDepthOf({ input, formula, options }: Task): Promise<number | undefined> {
  const timeout = formula === undefined ? options.timeout : DEPTH_SECONDS;
  const ofSystem = await info(input, formula ?? [], { ...options, timeout }).catch(() => undefined);
  if (ofSystem || formula === undefined) return ofSystem?.results[0].componentAlternationDepth;
  return (await info(undefined, formula).catch(() => undefined))?.results[0].emersonLei;
}

async function run({ job, folder }: WorkerTask): Promise<void> {
  const task = await taskOf(job);
  const { input } = task;
  const inputDigest = typeof input === "string" ? job.instance.digest : await digestOf([input.text as string]);
  await tell({ measured: { inputDigest } });
  const measuring = job.command ? measureExternal(job, task, folder) : measureOwn(job, task);
  await tell({ measured: await measuring.catch(failure), phase: "reading" });
  await tell({ measured: { alternationDepth: await alternationDepthOf(task) } });
}

// If the launcher is killed, nothing may go on without it.
process.once("disconnect", () => (process.platform === "win32" ? process.exit() : process.kill(0, "SIGKILL")));
process.once("message", (task) => {
  void run(task as WorkerTask)
    .catch((error: unknown) => tell({ measured: failure(error) }))
    .then(() => process.exit());
});
