import { describe, expect, test } from "vitest";
import { check } from "../../src/api/check.js";
import { exportAs } from "../../src/api/export.js";
import { loopsOf, outcome, runOf, verdict } from "./support.js";

const SPECIFICATION = `
  sort Colour = struct red | green | blue;
       Id = Nat;
       Packet = struct data(from: Id, colour: Colour)?is_data | ack?is_ack;
       Tree = struct leaf | fork(Tree, Tree);
       Peano, Abstract;
  cons zero: Peano; next: Peano -> Peano;
  map  N: Pos; other, fibonacci, forever: Nat -> Nat; total, first: List(Nat) -> Nat;
       size: Tree -> Nat; size: Colour -> Nat; board: Nat -> Nat -> Bool; unset: Nat;
       start: Nat; start: Bool;
  var  n, m: Nat; l: List(Nat); s, t: Tree; c: Colour;
  eqn  N = 2; other(0) = 1; other(1) = 0;
       n < 2 -> fibonacci(n) = n;
       n >= 2 -> fibonacci(n) = fibonacci(Int2Nat(n - 1)) + fibonacci(Int2Nat(n - 2));
       forever(n) = forever(n + 1);
       total([]) = 0; total(n |> l) = n + total(l);
       head(l) > 0 -> first(l) = head(l); first([]) = 0;
       size(c) = 100; size(leaf) = 1; size(fork(s, t)) = size(s) + size(t);
       board(n)(m) = n == m;
       start = 0; start = false;
  act  a: Nat; a: Bool; a: Abstract; b: Int; send: Packet; list: List(Nat); set, large: Set(Nat); tree: Tree;
       real: Real; count: Peano;
  proc P(n: Nat) = sum m: Nat. (m < n) -> a(m) . P(n) <> delta; % sort of a process
  init allow({a}, P(1));`;
const data = { text: SPECIFICATION, name: "model.mcrl2" };

const model = loopsOf(
  ...["a(0)", "a(1)", "a(7)", "a(true)", "b(-3)", "b(1)|b(2)", "send(data(1, red))", "send(ack)"],
  ...["list([1, 2])", "list([])", "set({2, 1})", "tree(fork(leaf, leaf))", "real(1 / 2)", "count(next(zero))"],
  "large({ n: Nat | n > 5 })",
);

describe("with a specification", () => {
  test.each([
    "val(-7 div 2 == -4 && -7 mod 2 == 1 && abs(-2) == sqrt(8) && max(1, min(5, 3)) == if(N > 1, 3, other(9)))",
    "val(exp(2, 64) + 1 != exp(2, 64) && fibonacci(90) == 2880067194370816120)",
    "val(x * y == 6 whr x = 2, y = N + 1 end)",
    "val(from(data(3, red)) == 3 && is_ack(ack) && !is_data(ack) && red < blue && data(1, blue) < data(2, red))",
    "val(total([1, 2] ++ (3 |> [4] <| 5)) == 15 && [5, 6].1 == rhead([6]) && #rtail([1]) == 0 && 2 in [1, 2])",
    "val(first([]) == 0 && size(fork(leaf, leaf)) == 2 && size(red) == 100 && board(1)(1))",
    "val({1, 2} + {3} - {1} == {3, 2} && {1} < {1, 2} && !({3} < {1}) && {n: Nat | n < 2} * {1, 5} == {1})",
    "val(1000 in {n: Nat | n > 5} && (lambda n: Nat. n + 1)[2 -> 0](2) == 0 && other[0 -> 5](1) == 0)",
    "val(start == 0 && !start)",
    "val(1 / 2 + 1 / 3 == 5 / 6 && -1 / 2 < 1 / 3 && 4 / 2 == 2 && floor(-1 / 2) == -1 && round(1 / 2) == ceil(1 / 9))",
    "val(3 in !{1, 2} && !{1} * !{2} == !{1, 2} && !{red} == {green, blue} && {1} < !{2} && !{1} - !{1, 2} == {2})",
    "val(3 in {n: Nat | n mod 2 == 1} - {1} && !(3 in !{n: Nat | n mod 2 == 1}))",
    "val({1: 2} + {1: 1, 5: 0} == {1: 3} && count(2, {2: 3} - {2: 1}) == #{0: 2} && Bag2Set({:} + Set2Bag({1})) == {1})",
    "val(!([{1}] < [{2}]) && !([{2}] < [{1}]) && [{1}] < [{1, 2}] && {1: 1} < {1: 2})",
    "exists s: Set(Nat). <large(s)>val(6 in s && !(5 in s))",
    "<real(2 / 4)>true && <large(!{0, 1, 2, 3, 4, 5})>true",
    "forall n: Nat. val(n > 1) => [b(n)|b(Int2Nat(n - 2))]false",
    "forall n: Nat. val(n < 2) => [a(other(n))]val(n < 2)",
    "(exists c: Bool. <a(c) && c>true) && [exists q: Packet. send(q) && is_ack(q) && is_data(q)]false",
    "is_ack(ack) && !is_data(ack)",
    "!forall i: Nat. <true*.a(i)>true",
    "exists i: Nat. val(i > 1) && [a(i)]false && <a(i + 1)>true",
    "!exists i: Pos. <a(i)>true && val(i < 1)",
    "(exists i: Int. <b(i)>true) && !(exists i: Nat. <b(i)>true)",
    "exists i, j: Nat. <b(i)|b(j)>val(i > j)",
    "exists i, j, k: Nat. val(i != j && j != k && i != k) && [a(i) || a(j) || a(k)]false",
    "forall i: Nat. exists j: Int. val(i == j)",
    "!forall i: Int. exists j: Nat. val(i == j)",
    "forall i, j: Nat. val(i < j) => [true*.a(i).a(j)]val(j <= 7)",
    "exists i: Nat. val(i mod 4 == 3) && <true*>(<a(i)>true && p)",
    "exists i: Nat. <a(i)>true && <true>val(i * i == 49)",
    "forall i: Nat. val(i < 1000000000000) => [a(i)]val(i < 8) && val(2 * i < 2000000000000)",
    "exists i: Nat. val(i * i == 144)",
    "forall i: Nat. val(i < N) => <a(other(i))>true",
    "forall q: Packet. [send(q)]val(is_ack(q) || colour(q) == red)",
    "exists q: Packet. val(is_data(q) && from(q) == 1) && [send(q)]false",
    "exists l: List(Nat). val(total(l) == 3) && <list(l)>true",
    "exists l, k: List(Nat). val(l != k) && [list(l) || list(k)]false",
    "exists s: Set(Nat). <set(s)>val(#s == 2 && 1 in s)",
    "forall s: Set(Colour). val(#s <= 3)",
    "!forall t: Tree. <tree(t)>true",
    "exists r: Real. <real(r)>true",
    "exists k: Peano. <count(next(k))>val(k == zero)",
    "mu X(n: Nat = 0). val(n == 50) || <a(0)>X(n + 1)",
    "nu X(f: Nat -> Bool = lambda n: Nat. false). forall n: Nat. [a(n)](X(f[n -> !f(n)]) && val(!f(2)))",
    "nu X(n: Nat = other(5)). [a(1)]X(n) && [a(2)]val(n > 0)",
  ])("%s", async (text) => {
    const { results } = await check(model, [text, `!(${text})`], { logic: "mu", data });
    expect(results.map(({ holds }) => holds)).toEqual([true, false]);
  });

  test.each([
    ["forall n: Nat. val(n * n >= n)", /not supported: n is unbounded/],
    ["forall n: Nat. exists m: Nat. val(m > n)", /not supported/],
    ["forall n: Nat. <a(0)>val(n mod 2 < 2)", /not supported: n is unbounded/],
    ["nu X(m: Nat = 0). forall n: Nat. val(m == n) || <a(0)>X(n)", /not supported: n is unbounded/],
    ["forall x: Abstract. [a(x)]false", /not supported: .*cannot be enumerated/],
    ["exists r: Real. val(r > 0)", /not supported/],
    ["[a(other(2))]false", /not supported: other\(2\) has no value/],
    ["val(unset == 1)", /not supported: unset has no value/],
    ["val(start == start)", /start == start is overloaded/],
    ["val(forever(0) == 0)", /not supported: .*recurse/],
    ["val(1 == red)", /fit "==".*Pos # Colour/],
    ["forall n: Nat. val(n != true)", /Nat # Bool/],
    ["val(pick({1}) == 1)", /not supported: mCRL2's function pick/],
    ["forall l: List(Nat). val(#l >= 0)", /not supported: l is unbounded/],
    ["nu X(n: Nat = 0). [a(0)]X(n - 1)", /n must be of the sort Nat, but gets -1/],
    ["forall c: Color. p", /Color is not declared; the nearest is "Colour"/],
    ["val(othre(1) == 0)", /othre is not declared; the nearest is "other"/],
  ])("%s is refused", async (text, message) => {
    await expect(verdict(model, text, { data })).rejects.toMatchObject({
      message: expect.stringMatching(message),
      place: { file: "formula" },
    });
  });

  test.each([
    ["Nat = 0", "n + 1"],
    ["Nat = 0", "n * n + 2"],
    ["List(Nat) = []", "n <| 1"],
  ])("a parameter of %s that grows as %s meets a limit", async (start, next) => {
    expect(await verdict(model, `nu X(n: ${start}). [a(0)]X(${next})`, { maxInstances: 500 })).toBeNull();
  });
});

describe("without a specification", () => {
  test("a sort's values come from the labels, with a note", async () => {
    const { holds, notes } = await outcome(
      runOf("in(x)", "out(box(y))"),
      "forall d: D. <true*.(in(d) + out(box(d)))>true",
    );
    expect([holds, notes]).toEqual([true, [expect.stringMatching(/sort D is not declared.*: x, y$/)]]);
  });

  test("a value that a variable is compared with belongs to its sort", async () => {
    expect(await verdict(loopsOf("in(x)", "out(y)"), "exists d: D. val(d == y) && [in(d)]false")).toBe(true);
  });

  test.each([
    "sort D; cons c: Nat -> D; var m, n: Nat; eqn c(m) == c(n) = m mod 2 == n mod 2; form val(!(c(0) != c(2)) && 1 != 2);",
    "sort D = struct x | y; eqn x < y = false; y < x = true; form val(x > y && 2 > 1);",
  ])("derived operators follow the equations: %s", async (text) => {
    expect(await verdict(model, text)).toBe(true);
  });

  test("a sort takes in the values that share a position with its own", async () => {
    const post = loopsOf("send(card)", "arrive(card)", "send(parcel)", "send(3)", "box([parcel, crate])", "other(x)");
    const { holds, notes } = await outcome(post, "forall m: Mail. <arrive(m)>true");
    expect([holds, notes]).toEqual([false, [expect.stringMatching(/: card, parcel, crate$/)]]);
  });

  test("a sort's own == counts in lists, sets, structures and labels", async () => {
    const dial = "sort D; cons at: Nat -> D; var m, n: Nat; eqn at(m) == at(n) = m mod 12 == n mod 12; form";
    const facts = "at(1) in [at(13)] && [at(1)] == [at(13)] && #{at(1), at(13), at(2)} == 2 && !(at(2) in {at(1)})";
    expect(await verdict(loopsOf("a(at(25))"), `${dial} val(${facts}) && <a(at(1))>true;`)).toBe(true);
  });

  test("an equation is passed over if its condition has no value, but not if that is only unknown", async () => {
    const text = (condition: string) => `map f: Bool; eqn ${condition} -> f = true; f = false; form val(f);`;
    expect(await verdict(model, text("head([]) > 1"))).toBe(false);
    await expect(verdict(model, text("(forall n: Nat. n * n >= n)"))).rejects.toThrow(/not supported: n is unbounded/);
    await expect(verdict(model, text("head([]) + 1 >= 0"))).rejects.toThrow(/not supported/);
  });

  test("labels that are no expressions are texts, which only a sort taken from the labels ranges over", async () => {
    const odd = loopsOf("v(1.5)", "v(x y)", "bits(01)", "start(round(2))", "t(1) @ 2");
    const text = "<v(1.5)>true && [bits(1)]false && [start(2)]false && (exists n: Nat. <start(round(n))>true)";
    expect(await verdict(odd, `${text} && forall d: D. <v(d)>true`)).toBe(true);
    await expect(verdict(odd, "forall r: Real. [v(r)]false")).rejects.toThrow(/"v\(.*\)" cannot be evaluated/);
    await expect(verdict(odd, "[t(1)]false")).rejects.toThrow(/it has a time/);
  });

  test("arithmetic in the label of an undeclared action draws a warning, and % is no comment there", async () => {
    const { holds, notes } = await outcome(loopsOf("move(1-2)", "load(50%)"), "<move(2-3)>true && [load(50)]false");
    expect([holds, notes[0]]).toEqual([true, expect.stringMatching(/"move\(1-2\)", an argument is read as -1/)]);
  });

  test("nothing is guessed about a sort or a function that no label shows", async () => {
    await expect(verdict(model, "forall d: D. [c(d)]false")).rejects.toThrow(/not supported: the sort D/);
    await expect(verdict(model, "forall i: Nat. [a(other(i))]false")).rejects.toThrow(/other is not declared/);
  });

  test("a parameter is instantiated only as far as the model leads", async () => {
    const counter = "nu X(n: Int = 0). [up]X(n + 1) && [down]X(n - 1) && val(n >= 0)";
    expect(await verdict(runOf("up", "up", "down"), counter, { maxInstances: 150 })).toBe(true);
  });

  test("exports show the values", async () => {
    const text = "forall i: Nat. nu X(n: Nat = 4). <a(i) || b>X(n)";
    const exported = [...(await exportAs(loopsOf("a(3)", "b"), [text], { to: "bes" }))].join("");
    expect(exported).toContain("nu X(n: Nat = 4). <a(3) || b>X(n)");
    expect(exported).toContain("where i is any Nat but 3");
  });
});
