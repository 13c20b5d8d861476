import fc from "fast-check";
import { expect, test } from "vitest";
import { Budget } from "../../bes/base/budget.js";
import { Source } from "../../bes/base/source.js";
import { openProcesses } from "../../translate/languages/ccs/open.js";
import { Steps } from "../../translate/model/model.js";
import { runs } from "../support/runs.js";

const NAMES = ["P", "Q", "R"];
const channel = fc.constantFrom("a", "b", "c");
const proposition = fc.constantFrom("p", "q");
const node = (kind: string, fields = {}) => fc.record({ kind: fc.constant(kind), ...fields });
const prefix = (next) => node("prefix", { channel, isOutput: fc.boolean(), weight: fc.nat(2), next });

/** A definition may use the later ones unguarded, and any under a prefix. */
function arbitraryTerm(depth: number, usable: string[]) {
  const leaves = [node("nil"), ...usable.map((name) => node("constant", { name: fc.constant(name) }))];
  if (depth === 0) return fc.oneof(...leaves, prefix(node("constant", { name: fc.constantFrom(...NAMES) })));
  const body = arbitraryTerm(depth - 1, usable);
  return fc.oneof(
    body,
    prefix(arbitraryTerm(depth - 1, NAMES)),
    node("choice", { left: body, right: body }),
    node("parallel", { left: body, right: body }),
    node("label", { proposition, body }),
    node("restrict", { channel, body }),
    node("rename", { from: channel, to: channel, old: proposition, renamed: proposition, body }),
  );
}

const text = (t) =>
  ({
    nil: () => "0",
    constant: () => t.name,
    prefix: () => `<${t.channel}${t.isOutput ? "!" : ""},${t.weight}>.${text(t.next)}`,
    choice: () => `(${text(t.left)} + ${text(t.right)})`,
    parallel: () => `(${text(t.left)} | ${text(t.right)})`,
    label: () => `${t.proposition}:${text(t.body)}`,
    restrict: () => `(${text(t.body)}) \\ {${t.channel}}`,
    rename: () => `(${text(t.body)})[${t.from} -> ${t.to}, ${t.old} => ${t.renamed}]`,
  })[t.kind]();

/** The textbook's rules, with no law applied. */
function moves(t, bodies) {
  const inside = (key) => moves(t[key], bodies).map((move) => ({ ...move, next: { ...t, [key]: move.next } }));
  return {
    nil: () => [],
    constant: () => moves(bodies[t.name], bodies),
    prefix: () => [t],
    choice: () => [...moves(t.left, bodies), ...moves(t.right, bodies)],
    label: () => moves(t.body, bodies),
    restrict: () => inside("body").filter((move) => move.channel !== t.channel),
    rename: () => inside("body").map((move) => (move.channel === t.from ? { ...move, channel: t.to } : move)),
    parallel() {
      const [left, right] = [inside("left"), inside("right")];
      const together = left.flatMap((l) =>
        right
          .filter((r) => l.channel === r.channel && l.isOutput !== r.isOutput)
          .map((r) => ({
            channel: "tau",
            isOutput: false,
            weight: Math.max(l.weight, r.weight),
            next: { ...t, left: l.next.left, right: r.next.right },
          })),
      );
      return [...left, ...right, ...together];
    },
  }[t.kind]();
}

function propositions(t, bodies): string[] {
  if (t.kind === "constant") return propositions(bodies[t.name], bodies);
  const inner = [t.left, t.right, t.body].filter(Boolean).flatMap((part) => propositions(part, bodies));
  if (t.kind === "rename") return inner.map((name) => (name === t.old ? t.renamed : name));
  return t.kind === "label" ? [t.proposition, ...inner] : inner;
}

/** Equal for two states exactly if they are bisimilar up to this depth. */
function signature(state, depth: number, counts, steps): string {
  const next = depth === 0 ? [] : steps(state).map(([label, to]) => label + signature(to, depth - 1, counts, steps));
  return `(${counts(state)} ${[...new Set(next)].sort()})`;
}

test("generated steps and counts are those of the textbook's rules, and state names are unique", () => {
  const [P, Q, R] = [arbitraryTerm(3, ["Q", "R"]), arbitraryTerm(2, ["R"]), arbitraryTerm(1, [])];
  fc.assert(
    fc.property(fc.record({ P, Q, R }), (bodies) => {
      fc.pre(moves(bodies.P, bodies).length < 10);
      const source = new Source("m", NAMES.map((name) => `${name} := ${text(bodies[name])};`).join("\n"));
      const { model } = openProcesses(source, "wccs", { budget: new Budget(), notes: { warn() {}, note() {} } });
      const expected = signature(
        bodies.P,
        3,
        (t) => ["p", "q"].map((name) => propositions(t, bodies).filter((each) => each === name).length),
        (t) => moves(t, bodies).map((move) => [`${move.channel}${move.isOutput ? "!" : ""}${move.weight}`, move.next]),
      );
      const found = signature(
        model.initial[0],
        3,
        (state) => ["p", "q"].map((name) => model.counter(name)?.(state) ?? 0),
        (state) => {
          const window = new Steps();
          model.steps(state, window);
          return Array.from({ length: window.end - window.first }, (_, index) => {
            const { action, weight } = model.labels[window.labels[window.first + index]];
            return [action + weight, window.targets[window.first + index]];
          });
        },
      );
      expect(found).toBe(expected);
      const names = Array.from({ length: model.stateCount }, (_, state) => model.stateName(state));
      expect(new Set(names).size).toBe(names.length);
    }),
    runs(40),
  );
});
