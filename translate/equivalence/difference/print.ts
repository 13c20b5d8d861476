import { RESERVED } from "../../../bes/formats/reserved.js";
import { quote } from "../../logics/data/syntax/print.js";
import { TAU } from "../joint.js";
import { isTrue, type Hml } from "./formulas.js";
import { perform, type Task } from "./task.js";

export interface Wording {
  /** By number. */
  readonly actions: readonly string[];
  /** The labels that count as `tau`. They are spelt out, so that the formula needs no option. */
  readonly silentLabels: ReadonlySet<string>;
}

const FURTHER_WORDS = ["tt", "ff", "present", "union"];

/** A name as the mu-calculus reads it: plain if it can be, and otherwise in quotes. */
export function spelt(name: string): string {
  const plain = /^[a-z]\w*$/.test(name) && !RESERVED.has(name) && !FURTHER_WORDS.includes(name);
  return plain ? name : quote(name.replaceAll("\n", " "));
}

/** Writes the mu-calculus, with negations pushed down to the atoms and runs of modalities joined by dots. */
class Printer {
  readonly pieces: string[] = [];
  private readonly tau: string;

  constructor(
    private readonly wording: Wording,
    private readonly weak: boolean,
  ) {
    const silent = [...wording.silentLabels].map((label) => (label === "tau" ? label : spelt(label)));
    this.tau = silent.length > 1 ? `(${silent.join(" || ")})` : (silent[0] ?? "tau");
  }

  /** Returns how deeply the text is nested. An operand gets brackets unless it is a single word or a modality. */
  *print(formula: Hml, negated: boolean, operand: boolean): Task<number> {
    const { pieces } = this;
    if (formula.kind === "not") return yield this.print(formula.body, !negated, operand);
    if (formula.kind === "atom" || isTrue(formula)) {
      pieces.push(formula.kind === "atom" ? (negated ? "!" : "") + spelt(formula.text) : String(!negated));
      return 1;
    }
    const path: string[] = [];
    let rest: Hml = formula;
    while (rest.kind === "diamond" || (rest.kind === "until" && isTrue(rest.stay))) {
      this.extend(path, rest.action, this.weak || rest.kind === "until");
      rest = rest.body;
    }
    if (rest !== formula) {
      pieces.push(this.modality(path.join("."), negated));
      return 1 + (yield this.print(rest, negated, true));
    }
    const [and, or] = negated ? [" || ", " && "] : [" && ", " || "];
    let depth = 0;
    if (operand) pieces.push("(");
    if (formula.kind === "and") {
      for (const [index, part] of formula.parts.entries()) {
        if (index > 0) pieces.push(and);
        depth = Math.max(depth, yield this.print(part, negated, true));
      }
    } else if (formula.kind === "until") {
      const silent = formula.action === TAU;
      pieces.push(negated ? "nu X. " : "mu X. ");
      depth = yield this.print(silent ? formula.body : formula.stay, negated, true);
      pieces.push(silent ? `${or}(` : `${and}(${this.modality(this.action(formula.action), negated)}`);
      depth = 3 + Math.max(depth, yield this.print(silent ? formula.stay : formula.body, negated, true));
      pieces.push(`${silent ? and : or}${this.modality(this.tau, negated)}X)`);
    }
    if (operand) pieces.push(")");
    return depth + 2;
  }

  private modality(regular: string, negated: boolean): string {
    return negated ? `[${regular}]` : `<${regular}>`;
  }

  private action(action: number): string {
    const { actions, silentLabels } = this.wording;
    if (action === TAU) return this.tau;
    return actions[action] === "" && actions.length === 2 && silentLabels.size === 0 ? "true" : spelt(actions[action]);
  }

  private extend(path: string[], action: number, afterSilence: boolean): void {
    const silence = `${this.tau}*`;
    const hasSilence = this.wording.silentLabels.size > 0;
    if (afterSilence && (hasSilence || action === TAU) && path.at(-1) !== silence) path.push(silence);
    if (afterSilence && action === TAU) return;
    path.push(this.action(action));
    if (this.weak && hasSilence) path.push(silence);
  }
}

/** With `weak`, a diamond passes over tau steps before and after its action. `nesting` is an upper estimate. */
export function printHml(formula: Hml, wording: Wording, weak: boolean): { text: string; nesting: number } {
  const printer = new Printer(wording, weak);
  const nesting = perform(printer.print(formula, false, false));
  return { text: printer.pieces.join(""), nesting };
}
