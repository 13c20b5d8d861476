import fc from "fast-check";

const atom = fc.constantFrom("p", "q", "r", "!p", "!q", "true", "(p & q)");
const action = fc.constantFrom("a", "b", "!a", "true", "a.b", "a*", "true*", "(a+b)*.c");
const unary = (operators, operand) => fc.tuple(fc.constantFrom(...operators), operand).map(([o, f]) => `(${o} ${f})`);
const binary = (operators, operand) =>
  fc.tuple(operand, fc.constantFrom(...operators), operand).map(([f, o, g]) => `(${f} ${o} ${g})`);
const nested = (depth, leaf, grow) => (depth === 0 ? leaf : fc.oneof(leaf, ...grow(nested(depth - 1, leaf, grow))));

const modalities = (operand) => [
  fc.tuple(action, operand).map(([a, f]) => `<${a}>${f}`),
  fc.tuple(action, operand).map(([a, f]) => `[${a}]${f}`),
  binary(["&&", "||"], operand),
];
const sign = fc.constantFrom("mu", "nu");
export const FORMULAS = {
  mu: fc
    .tuple(sign, sign, nested(3, fc.oneof(atom, fc.constantFrom("X", "Y", "false")), modalities))
    .map(([s, t, f]) => `${s} X. ${t} Y. ${f}`),
  ctl: nested(3, atom, (f) => [
    unary(["AX", "EX", "AF", "EF", "AG", "EG", "!"], f),
    binary(["&", "|"], f),
    unary(["A", "E"], binary(["U", "W"], f)),
  ]),
  ctlstar: nested(3, atom, (f) => [
    unary(["X", "F", "G", "G F"], f),
    unary(["A", "E", "!"], f),
    binary(["&", "|", "U", "R"], f),
  ]),
  mctlstar: nested(3, fc.oneof(atom, fc.constant("present")), (f) => [
    unary(["X", "F", "G"], f),
    unary(["A", "E"], f),
    binary(["&", "U"], f),
  ]),
  wctl: nested(3, atom, (f) => [
    unary(["AX[<=1]", "EX[<=2]", "AF[<=4]", "EF[<=3]", "AG", "EF", "!"], f),
    binary(["&", "|"], f),
    unary(["A", "E"], binary(["U[<=2]", "U[<=5]"], f)),
  ]),
  sync: nested(2, atom, (f) => [unary(["FA", "GE", "GFA", "FGE", "EX", "AG", "!"], f), binary(["&", "UA", "UE"], f)]),
};
