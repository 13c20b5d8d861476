import fc from "fast-check";
import { Source } from "../../bes/base/source.js";
import { check, type CheckOptions } from "../../src/index.js";
import { Steps, type Model } from "../../translate/model/model.js";
import { ModelView } from "../../translate/model/view.js";
import { parsePath } from "../../translate/logics/path/parse.js";
import { printPath } from "../../translate/logics/path/print.js";
import type { PathFormula } from "../../translate/logics/path/tree.js";
import { modelOf, type PlainModel } from "../support/models.js";

export const parsed = (text: string, sync = false) => parsePath(new Source("formula", text), { sync });

/** A stored model behind the manners of a generated one: labels turn up late, and each call overwrites the window. */
class GeneratedModel extends ModelView {
  private readonly found: Model["labels"][number][] = [];
  private readonly scratch = { labels: new Int32Array(8), targets: new Int32Array(8) };

  constructor(private readonly stored: Model) {
    super(stored);
  }

  override get onDemand(): boolean {
    return true;
  }

  override get labels() {
    return this.found;
  }

  override steps(state: number, window: Steps) {
    const own = new Steps();
    this.stored.steps(state, own);
    Object.assign(window, this.scratch, { first: 0, end: own.end - own.first });
    for (let index = 0; index < window.end; index++) {
      const label = this.stored.labels[own.labels[own.first + index]];
      if (!this.found.includes(label)) this.found.push(label);
      window.labels[index] = this.found.indexOf(label);
      window.targets[index] = own.targets[own.first + index];
    }
  }
}

export interface Setting extends CheckOptions {
  readonly pathRules?: Model["pathRules"];
  readonly generated?: boolean;
}

export function modelWith(plain: PlainModel, { pathRules, generated }: Setting = {}): Model {
  const stored = modelOf(plain);
  return Object.defineProperty(generated ? new GeneratedModel(stored) : stored, "pathRules", { value: pathRules });
}

/** The formula's truth in each state, through the whole pipeline. */
export async function truthOf(formula: PathFormula | string, plain: PlainModel, setting: Setting = {}) {
  const model = modelWith({ ...plain, initial: [...plain.states.keys()] }, setting);
  const text = typeof formula === "string" ? formula : printPath(formula);
  const [result] = (await check(model, text, { logic: "ctlstar", ...setting, states: true })).results;
  if (result.holds === null) throw new Error(result.stopped);
  return plain.states.map((_, state) => result.states!.includes(`s${state}`));
}

/** A word, and the position that follows its last. */
export const lassos = (atoms: string[]) =>
  fc
    .array(fc.subarray(atoms), { minLength: 1, maxLength: 5 })
    .chain((word) => fc.tuple(fc.constant(word), fc.nat(word.length - 1)));

export const lassoModel = (word: string[][], loop: number): PlainModel => ({
  states: word,
  transitions: word.map((_, from) => ({ from, to: from + 1 < word.length ? from + 1 : loop })),
});

export const acyclic = (model: PlainModel): PlainModel => ({
  ...model,
  transitions: model.transitions.filter(({ from, to }) => from < to),
});

export const series = (count: number, item: (index: number) => string, sign = " & ") =>
  Array.from({ length: count }, (_, index) => item(index)).join(sign);
