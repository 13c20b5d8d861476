import { expect, test } from "vitest";
import { check } from "../../src/api/check.js";

const model = { format: "ccs", text: "P = tau.a.tau.T + go-on.0; T = 'b.P + c!.0;" };
const outcome = async (text: string) => {
  const { results, notes } = await check(model, [text]);
  return [results[0].holds, ...notes.map(({ message }) => message)];
};

test.each([
  ["T and (F or T)", true],
  ["<tau>T and [a,'b]F and <a, go-on>tt", true],
  ["<<a>><'b>T and <<a>>['b]F and <<a>><<c!>>[-]ff", true],
  ["[[a]]<'b>T", false],
  ["<<tau>><go-on>T and <<->><go-on>T and <<tau, c!>><go-on>T", true],
  ["[[-]]<->T", false],
  ["X min= X", false],
  ["* no deadlock\nX max= <->T and [-]X; * ever", false],
  ["Stop min= [-]F or <->Stop;", true],
  ["X max= <<a>>Y; Y max= <'b>X; X;", true],
  ["X min= <<a>>Y; Y min= <'b>X; X;", false],
  ["<tau>Back; Back min= <'b>Live or <->Back; Live max= <tau><a><tau><'b>Live;", true],
  ["[true*.a]<<'b>>P && nu T. [a]T", true],
  ["EF a", true],
])("%s", async (text, holds) => expect(await outcome(text)).toEqual([holds]));

test("of several definitions, the first is asked", async () =>
  expect(await outcome("X min= Y and X; Y max= T")).toEqual([false, expect.stringMatching(/asking X/)]));

test.each([
  ["X max= <a>Y; Y min= <a>X", /depend on each other/],
  ["X max= T; X min= F", /defined twice/],
  ["X max= T; X; T", /one formula/],
])("%s is refused", (text, message) => expect(outcome(text)).rejects.toThrow(message));
