import fc from "fast-check";
import { expect, test } from "vitest";
import { Budget } from "../../bes/base/budget.js";
import { InputError } from "../../bes/base/errors.js";
import { Steps, type Model } from "../../translate/model/model.js";
import { reachableStates } from "../../translate/model/stored.js";
import { Circuit, FALSE, TRUE } from "../../translate/symbolic/circuit.js";
import type {
  Relation,
  SymbolicModel,
  SymbolicVariable,
  TransitionSystem,
  Valuation,
} from "../../translate/symbolic/model.js";
import { runs } from "../support/runs.js";
import { randomSmv } from "./random-model.js";
import { circuitOf, leavesOf, modelOf } from "./support.js";

test("the simplifying constructors keep truth tables", () => {
  const gate = fc.tuple(fc.nat(3), fc.nat(), fc.nat(), fc.nat());
  const property = fc.property(fc.array(gate, { minLength: 30, maxLength: 90 }), (gates) => {
    const circuit = new Circuit();
    const bits = [0, 1, 2].map(() => circuit.newBit());
    const literals = [FALSE, ...bits];
    const tables = [0, 0xaa, 0xcc, 0xf0];
    for (const [kind, ...picks] of gates) {
      const [a, b, c] = picks.map((pick) => literals[(pick >> 1) % literals.length] ^ (pick & 1));
      const [x, y, z] = picks.map((pick) => tables[(pick >> 1) % tables.length] ^ (pick & 1 ? 0xff : 0));
      literals.push([circuit.and(a, b), circuit.or(a, b), circuit.xor(a, b), circuit.ite(a, b, c)][kind]);
      tables.push([x & y, x | y, x ^ y, (x & y) | (~x & z)][kind]);
    }
    for (let row = 0; row < 8; row++) {
      const values = circuit.evaluate(literals, (bit) => ((row >> bits.indexOf(bit)) & 1) === 1);
      expect(values).toEqual(tables.map((table) => ((table >> row) & 1) === 1));
    }
  });
  fc.assert(property, runs(100));
});

/** Every pattern of bits, also those that are no codes. */
const patterns = (variables: readonly SymbolicVariable[]): Valuation[] =>
  variables.reduce<Valuation[]>(
    (all, variable) =>
      all.flatMap((rest) =>
        Array.from({ length: 2 ** variable.bits.length }, (_, code) => new Map([...rest, [variable, BigInt(code)]])),
      ),
    [new Map()],
  );

/** The meaning of a transition system, found by trying every valuation. It throws where a failure can happen. */
function meaningOf({ circuit }: SymbolicModel, system: TransitionSystem) {
  const states = patterns(system.variables.filter(({ role }) => role !== "input"));
  const inputs = patterns(system.variables.filter(({ role }) => role === "input"));
  const test = ({ assignments, constraints, failures }: Relation) => {
    const equations = assignments.flatMap(({ bits, values }) => bits.map((bit, at) => circuit.iff(bit, values[at])));
    const roots = [
      circuit.all([...equations, ...constraints]),
      ...failures.map(({ when, provided }) => circuit.all([when, ...provided])),
    ];
    const nodes = circuit.nodesUnder(roots);
    return (leaves: Map<number, boolean>) => {
      const lanes = circuit.lanes();
      for (const [bit, value] of leaves) lanes[bit >> 1] = -value;
      circuit.simulate(nodes, lanes);
      const [holds, ...fails] = roots.map((root) => (lanes[root >> 1] & 1) !== (root & 1));
      if (fails.includes(true)) throw failures[fails.indexOf(true)].error((bit) => leaves.get(bit) ?? false);
      return holds;
    };
  };
  const [isInitial, ...processes] = [system.initial, ...system.steps].map(test);
  const stepsFrom = (state: Valuation) =>
    inputs.flatMap((input) =>
      states
        .filter((target) =>
          [...target].every(([variable, code]) => variable.role !== "frozen" || state.get(variable) === code),
        )
        .filter((target) => {
          const leaves = leavesOf(new Map([...state, ...input]), target);
          return processes.filter((isStep) => isStep(leaves)).length > 0;
        })
        .map((target) => ({ input, target })),
    );
  return { initial: () => states.filter((state) => isInitial(leavesOf(state))), stepsFrom };
}

function stepsOf(model: Model, state: number) {
  const window = new Steps();
  model.steps(state, window);
  return Array.from(window.targets.slice(window.first, window.end), (target, at) => ({
    label: window.labels[window.first + at],
    target,
  }));
}

async function orRefusal<Result>(work: () => Result | Promise<Result>) {
  try {
    return await work();
  } catch (error) {
    if (error instanceof InputError && /^(cannot assign|no condition|division|the shift)/.test(error.message))
      return undefined;
    throw error;
  }
}

test("the circuit has the explicit model's states, steps, actions, atoms and failures", async () => {
  const seen = { steps: 0, refusals: 0 };
  const property = fc.asyncProperty(fc.noBias(fc.nat()), async (seed) => {
    const { text, atoms, stepAtoms } = randomSmv(seed, { failures: seed % 2 === 0 });
    const symbolic = await circuitOf(text);
    const meaning = meaningOf(symbolic, symbolic.whole());
    const [model, initial] = [await orRefusal(() => modelOf(text)), await orRefusal(meaning.initial)];
    const name = (state: Valuation) => symbolic.facts(state).join();
    expect(initial?.map(name).sort(), text).toEqual(model?.initial.map((state) => model.facts(state).join()).sort());
    if (!model || !initial?.length) return;
    const actions = [...symbolic.actions()];
    const conditions = [...atoms, ...stepAtoms].map((atom) => ({ text: atom }));
    const roots = [
      ...actions.map((action) => symbolic.action(action)),
      ...conditions.map((atom) => symbolic.proposition(atom).literal),
    ];
    const propositions = conditions.map((atom) => model.proposition(atom)!);
    let valuation = initial[seed % initial.length];
    let state = model.initial.find((state) => model.facts(state).join() === name(valuation))!;
    for (let length = 0; length < 3; length++) {
      const [expected, found] = [
        await orRefusal(() => stepsOf(model, state)),
        await orRefusal(() => meaning.stepsFrom(valuation)),
      ];
      const shown = found?.map(({ input, target }) => {
        const leaves = leavesOf(new Map([...valuation, ...input]));
        const values = symbolic.circuit.evaluate(roots, (bit) => leaves.get(bit)!);
        return `${actions.filter((_, at) => values[at])} ${values.slice(actions.length)} ${name(target)}`;
      });
      const wanted = expected?.map(
        ({ label, target }) =>
          `${model.labels[label].action} ${propositions.map(({ holds }) => holds(state, label))} ${model.facts(target)}`,
      );
      expect(shown?.toSorted(), `from ${name(valuation)} in\n${text}`).toEqual(wanted?.toSorted());
      if (!found) seen.refusals++;
      if (!found?.length) return;
      seen.steps += found.length;
      valuation = found[seed % found.length].target;
      state = expected![wanted!.indexOf(shown![seed % found.length])].target;
    }
  });
  await fc.assert(property, { ...runs(80), endOnFailure: true });
  expect(seen.steps).toBeGreaterThan(300);
}, 0);

test("a path of a cone replays to a path of the whole model", async () => {
  let smaller = 0;
  const property = fc.asyncProperty(fc.noBias(fc.nat()), async (seed) => {
    const { text, atoms } = randomSmv(seed);
    const [symbolic, model] = [await circuitOf(text), await modelOf(text)];
    const cone = symbolic.cone([{ text: atoms[0] }]);
    if (cone === symbolic.whole()) return;
    const meaning = meaningOf(symbolic, cone);
    const [states, inputs] = [meaning.initial().slice(-1), [] as Valuation[]];
    expect(states.length > 0, text).toBe(model.initial.length > 0);
    if (states.length === 0) return;
    smaller++;
    for (let steps; states.length < 5 && (steps = meaning.stepsFrom(states.at(-1)!)).length > 0;) {
      states.push(steps[seed % steps.length].target);
      inputs.push(steps[seed % steps.length].input);
    }
    const path = symbolic.replay(cone, { states, inputs });
    const numbers = new Map(
      [...reachableStates(model, new Budget())].map((state) => [model.facts(state).join(), state]),
    );
    const visited = path.states.map((state) => numbers.get(path.model.facts(state).join())!);
    expect(model.initial, text).toContain(visited[0]);
    path.labels.forEach((label, at) => {
      const steps = stepsOf(model, visited[at]).map((step) => `${model.labels[step.label].action} ${step.target}`);
      expect(steps, text).toContain(`${path.model.labels[label].action} ${visited[at + 1]}`);
    });
    if (states.length < 5) expect(stepsOf(model, visited.at(-1)!), text).toEqual([]);
  });
  await fc.assert(property, { ...runs(60), endOnFailure: true });
  expect(smaller).toBeGreaterThan(10);
}, 0);

const TWO_COUNTERS = `MODULE main VAR fast : boolean; slow : 0..7; spare : array 1..64 of boolean;
  ASSIGN init(fast) := FALSE; init(slow) := 0; TRANS next(fast) = !fast\n`;
const names = ({ variables }: TransitionSystem) => variables.map(({ name }) => name);

test.each([
  ["ASSIGN next(slow) := (slow + 1) mod 8;", ["fast"]],
  ["ASSIGN next(slow) := case slow < 7 : slow + 1; slow = 7 : 0; esac;", ["fast"]],
  ["TRANS next(slow) = (slow + 1) mod 8", ["fast"]],
  ["ASSIGN next(slow) := slow + 1;", ["fast", "slow"]],
  ["TRANS next(slow) = slow + 1", ["fast", "slow"]],
  ["INIT spare[3] != spare[3]", ["fast", "spare[3]"]],
])("a cone keeps what may block or fail: %s", async (rest, kept) => {
  expect(names((await circuitOf(TWO_COUNTERS + rest)).cone([{ text: "fast" }]))).toEqual(kept);
});

test("a replay refuses what is no path, and shows only the cone of a lasso that the rest does not close", async () => {
  const symbolic = await circuitOf(`${TWO_COUNTERS} ASSIGN next(slow) := (slow + 1) mod 8;`);
  const cone = symbolic.cone([{ text: "fast" }]);
  const replay = (codes: bigint[], loop?: number) =>
    symbolic.replay(cone, {
      states: codes.map((code) => new Map([[cone.variables[0], code]])),
      inputs: codes.slice(1).map(() => new Map()),
      loop,
    });
  expect(() => replay([1n])).toThrow(/no initial state/);
  expect(() => replay([0n, 1n, 1n])).toThrow(/step 2/);
  expect(() => replay([0n, 1n], 0)).toThrow(/does not close/);
  const [path, lasso] = [replay([0n, 1n, 0n]), replay([0n, 1n, 0n], 0)];
  expect(path.model.facts(path.states[2]).slice(0, 2)).toEqual(["fast = FALSE", "slow = 2"]);
  expect(lasso.states.map((state) => lasso.model.facts(state))).toEqual([
    ["fast = FALSE"],
    ["fast = TRUE"],
    ["fast = FALSE"],
  ]);
  expect(symbolic.action("")).toBe(TRUE);
});

test("a failure that constraints on the next state rule out is none", async () => {
  const model = await modelOf(
    "MODULE main VAR x : 0..3; y : 0..3; ASSIGN init(x) := 0; init(y) := 0; next(x) := x + 1; TRANS next(y) = y + 1",
  );
  expect(reachableStates(model, new Budget())).toHaveLength(4);
});
