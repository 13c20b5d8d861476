import { expect, test } from "vitest";
import { writePg } from "../../bes/formats/pg-writer.js";
import { writeSolution } from "../../bes/proof/paritysol.js";
import { completeStrategy } from "../../bes/solvers/strategy.js";
import { loadSystem } from "../../src/pipeline/load.js";
import { Run } from "../../src/pipeline/run.js";
import { verify } from "../../src/api/verify.js";
import { solveByDefinition } from "../support/systems.js";

const game = { name: "holes.pg", text: "start 10;\n70 1 1 70,10;\n10 2 0 70,3;\n3 0 1 10;\n" };
const equations = { name: "a.bes", text: "pbes nu X = (Y || X) && true; mu Y = Y || (X && Z); mu Z = false; init Y;" };
const check = async (input, text) => (await verify(input, { name: "a.sol", text })).results[0];

async function solutionOf(input) {
  const run = new Run({});
  const problem = await loadSystem(input, run);
  const values = solveByDefinition(problem.system);
  const strategy = completeStrategy(problem.system, values, run.budget);
  return { problem, text: [...writeSolution(problem, { values, strategy })].join("") };
}

test("a game's solution keeps its ids", async () => {
  const { text } = await solutionOf(game);
  expect(text).toBe("paritysol 70;\n3 0;\n10 0 3;\n70 1 70;\n");
  expect(await check(game, text)).toMatchObject({ holds: true, verdict: true });
});

test("a system and its exported game have the same solutions", async () => {
  const { problem, text } = await solutionOf(equations);
  const exported = { name: "a.pg", text: [...writePg(problem)].join("") };
  expect(await check(equations, text)).toMatchObject({ holds: true, verdict: false });
  expect(await check(exported, text)).toMatchObject({ holds: true, verdict: false });
  expect(await check(equations, (await solutionOf(exported)).text)).toMatchObject({ holds: true });
});

test.each([
  ["the count as header", "paritysol 3;\n3 0;\n10 0 3;\n70 1 70;\n"],
  ["no header, any order, one line", "70 1 70; 3 0 ;10\t0 3;"],
  ["Windows line ends and a byte-order mark", "\ufeffparitysol 3;\r\n3 0;\r\n10 0 3;\r\n70 1 70;\r\n"],
  ["a choice for the loser", "paritysol 3;\n3 0 10;\n10 0 3;\n70 1 70;\n"],
])("reads %s", async (_, text) => {
  expect((await check(game, text)).holds).toBe(true);
});

test.each([
  ["paritysol 3;\n3 0;\n10 0 3;\n", "the solution leaves out vertex 70"],
  ["paritysol 0;\n", "the solution leaves out vertex 3"],
  ["3 0; 10 0 4; 70 1 70;", "vertex 10 is claimed true, but its choice does not exist"],
  ["3 0; 10 0 3; 70 0;", "vertex 70 is claimed true, but the strategy allows a cycle"],
])("rejects %j", async (text, message) => {
  expect(await check(game, text)).toMatchObject({ holds: false, fault: { message: expect.stringContaining(message) } });
});

test.each([
  ["parity 3;", 1, 1, 'expected "paritysol"'],
  ["paritysol 3;\n4 0;", 2, 1, "no vertex 4"],
  ["3 0;\n 3 0;", 2, 2, "given twice"],
  ["3  2;", 1, 4, "a winner, 0 or 1"],
  ["3 0\n10 0 3;", 1, 4, 'a successor or ";"'],
  ["10 0 3,70;", 1, 7, 'expected ";"'],
])("places the error in %j", async (text, line, column, message) => {
  await expect(check(game, text)).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringContaining(message),
    place: { file: "a.sol", line, column },
  });
});
