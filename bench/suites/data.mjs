import { autFile, ringTransitions } from "../support/inputs.mjs";
import { floor, mubes, report } from "../support/measure.mjs";

const FAIR_FOR_ALL =
  "forall p: Nat. val(p < 2) => [true*] nu X. mu Y. nu Z. " +
  "([enter(p)]X && ([enter(p)]false || [!enter(p)]Y) && [!enter(p)]Z)";
const COUNTER =
  "nu X(inside: Int = 0). val(inside <= 10) && [exists p: Nat. enter(p)]X(inside + 1) && " +
  "[exists p: Nat. leave(p)]X(inside - 1) && [exists p: Nat. ask(p)]X(inside)";

export default function data() {
  const processes = 10;
  const ring = autFile(`ring-data-${processes}.aut`, 3 ** processes, function* () {
    for (const [from, action, to] of ringTransitions(processes)) yield [from, action.replace(/\d+/, "($&)"), to];
  });
  const yardstick = floor(ring);
  report("ring 10, FAIR under a quantifier", mubes(["check", ring, "-e", FAIR_FOR_ALL], { holds: false }), yardstick);
  report("ring 10, a counter as parameter", mubes(["check", ring, "-e", COUNTER], { holds: true }), yardstick);

  const values = 20_000;
  const cell = autFile("cell.aut", values + 1, function* () {
    for (let value = 0; value < values; value++) {
      yield [0, `put(${value})`, value + 1];
      yield [value + 1, `get(${value})`, 0];
    }
  });
  const formula = "[true*] forall n: Nat. [put(n)]<get(n)>true";
  report(
    "a cell of 20,000 values, bound by labels",
    mubes(["check", cell, "-e", formula], { holds: true }),
    floor(cell),
  );
}
