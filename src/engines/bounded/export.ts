import { InputError } from "../../../bes/base/errors.js";
import type { IntList } from "../../../bes/base/int-list.js";
import { abridged, printable } from "../../../bes/base/printable.js";
import { widthFor } from "../../../translate/symbolic/arithmetic.js";
import { FALSE, type Literal } from "../../../translate/symbolic/circuit.js";
import type { Run } from "../../pipeline/run.js";
import { Refusal, type Question } from "../engine.js";
import { BOUNDED } from "./entry.js";
import { pathProblem } from "./problems.js";
import { CircuitProgram, type RuleWriter } from "./program.js";
import { taskOf } from "./task.js";
import { Unrolling } from "./unrolling.js";

const literalText = (literal: number): string => (literal < 0 ? `not g(${-literal})` : `g(${literal})`);

const termText = (term: string | number): string =>
  typeof term === "number" ? String(term) : `"${printable(term).replace(/["\\]/g, "\\$&")}"`;

class TextWriter implements RuleWriter {
  readonly lines: string[] = [];
  private lastAtom = 0;

  newAtom(): number {
    return ++this.lastAtom;
  }

  choose(): number {
    this.lines.push(`{ g(${this.newAtom()}) }.\n`);
    return this.lastAtom;
  }

  define(atom: number, _: boolean, literals: IntList): void {
    this.lines.push(`g(${atom}) :- ${Array.from(literals.view(), literalText).join(", ")}.\n`);
  }

  forbid(...literals: number[]): void {
    this.lines.push(`:- ${literals.map(literalText).join(", ")}.\n`);
  }
}

/** Enough bits for any place of a net within `bound` steps, in each of which one transition adds to it. */
function widthWithin({ file: { symbolic } }: Question, bound: number): number {
  if (symbolic?.kind !== "net") return 0;
  const { initial, transitions } = symbolic.net;
  const gain = transitions.flatMap(({ effect }) => effect).reduce((most, { amount }) => Math.max(most, amount), 0);
  return widthFor(BigInt(initial.reduce((most, count) => Math.max(most, count), 1)) + BigInt(gain) * BigInt(bound));
}

/** The unrolled model as a program whose answer sets are the paths that decide the formula. */
export async function writeUnrolled(question: Question, run: Run): Promise<string[]> {
  const { bound } = run.options;
  const refusal = BOUNDED.refusal(question, run.options);
  if (refusal !== undefined) throw new Refusal("bounded", refusal);
  if (bound === undefined) throw new InputError("expected --bound K, the number of steps to unroll");
  const task = await taskOf(question, run);
  const unrolling = new Unrolling(task.machine(widthWithin(question, bound)), "initial", run.budget);
  const { target } = task;
  const problem = pathProblem(unrolling, [0, bound], target && task.prefixesCount ? { target } : { task }, "avoided");

  const { circuit } = unrolling;
  const { reaches } = problem.paths;
  const shown: [atom: string, when: Literal][] = problem.loopsTo.map((when, position) => [`loop(${position})`, when]);
  const names = [...unrolling.machine.names()];
  for (let position = 0; position <= bound; position++) {
    shown.push([`last(${position})`, problem.paths.endsAt(position)]);
    for (const { predicate, terms, literal, isOfStep } of names) {
      const when = circuit.and(reaches[position + Number(isOfStep)], unrolling.at(position, literal));
      shown.push([`${predicate}(${[...terms, position].map(termText).join(",")})`, when]);
    }
  }
  const possible = shown.filter(([, when]) => when !== FALSE);
  const writer = new TextWriter();
  const program = new CircuitProgram(
    problem,
    writer,
    run.budget,
    possible.map(([, when]) => when),
  );
  return [
    `% Each answer set is a ${task.verdictIfFound ? "witness" : "counterexample"} of at most ${bound} steps for\n`,
    `%   ${abridged(question.formula.text, 200)}\n`,
    "% The last argument of a shown atom is a position. A lasso goes on from last(N) as from loop(I).\n",
    "% bit(X,I,T) says that bit I of X's code is set. g(N) is a gate of the unrolled circuit.\n",
    "#defined g/1.\n#show.\n",
    ...possible.map(([atom, when]) => `#show ${atom} : ${literalText(program.literal(when))}.\n`),
    ...writer.lines,
  ];
}
