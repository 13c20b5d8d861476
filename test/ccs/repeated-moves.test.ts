import { expect, test } from "vitest";
import { info } from "../../src/index.js";

test("a move that is written twice counts once, however many lead to its target", async () => {
  const sum = Array.from({ length: 90 }, (_, index) => `a${(7 * index) % 30}.P`).join(" + ");
  const { model } = await info({ name: "sum.ccs", text: `P = ${sum};` });
  expect(model).toMatchObject({ states: 1, transitions: 30 });
});
