import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { check } from "../../src/index.js";
import { arbitraryModel, modelOf } from "../support/models.js";
import { runs } from "../support/runs.js";
import { FORMULAS } from "./formulas.js";

const unescaped = (text: string) => text.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));

/** A verdict, and the markup of its views by title. */
async function viewsOf(model, formula: string, logic) {
  let views;
  const onSection = (section) => (views = section.views);
  const [{ holds }] = (await check(modelOf(model), formula, { logic, report: true, onSection })).results;
  const markup = async (title: string): Promise<string> =>
    (await views.find((view) => view.title === title).render()).markup;
  const data = (text: string, name: string) =>
    JSON.parse(unescaped(new RegExp(`data-${name}="([^"]*)"`).exec(text)![1]));
  return { holds, markup, data };
}

const models = fc
  .tuple(arbitraryModel({ maxWeight: 3 }), fc.boolean())
  .map(([model, several]) => ({ ...model, initial: several && model.states.length > 1 ? [0, 1] : [0] }));

describe.each(Object.entries(FORMULAS))("the game for %s", (logic, formulas) => {
  it("takes real steps, and is lost by the user however it is played", () =>
    fc.assert(
      fc.asyncProperty(models, formulas, fc.infiniteStream(fc.nat()), async (model, formula, choices) => {
        const { holds, markup, data } = await viewsOf(model, formula, logic);
        const { positions } = data(await markup("Game"), "game");
        for (const { state, moves, isUsers } of positions) {
          if (!isUsers) expect(moves).toHaveLength(1);
          const leaving = model.transitions.filter(({ from }) => `s${from}` === state);
          for (const { via, text, ending } of moves) {
            if (via && leaving.length > 0) expect(leaving.map(({ to }) => `s${to}`)).toContain(text.split(" ").at(-1));
            const [, name, verb] = /^([pqr]) (holds|fails) in/.exec(ending ?? "") ?? [];
            if (name) expect(model.states[Number(state.slice(1))].includes(name)).toBe(verb === "holds");
          }
        }
        for (let plays = 0; plays < 10; plays++) {
          const play: number[] = [];
          let at: number | undefined = 0;
          while (at !== undefined && !play.includes(at)) {
            const { moves } = positions[at];
            play.push(at);
            at = moves[choices.next().value % moves.length]?.to;
          }
          const loop = at === undefined ? [] : play.slice(play.indexOf(at)).map((each) => positions[each].priority);
          if (loop.length > 0) expect(Math.max(...loop) % 2 === 0).toBe(holds);
        }
      }),
      runs(8),
    ));
});

it("each subformula in the tree is marked as a check of it alone decides", () =>
  fc.assert(
    fc.asyncProperty(models, FORMULAS.ctl, async (model, formula) => {
      const { markup, data } = await viewsOf(model, formula, "ctl");
      const view = await markup("Evidence");
      const texts = Array.from(view.matchAll(/<span class="mark"><\/span><code>(.*?)</g), ([, text]) =>
        unescaped(text),
      );
      fc.pre(texts.length > 0);
      const { results } = await check(modelOf(model), texts, { states: true });
      for (const { name, truths } of data(view, "trace").states)
        expect(truths).toEqual(results.map(({ states }) => Number(states!.includes(name))));
    }),
    runs(20),
  ));

it("the approximations end in the values that the solver found", () =>
  fc.assert(
    fc.asyncProperty(models, FORMULAS.mu, async (model, formula) => {
      const { markup, data } = await viewsOf(model, formula, "mu");
      const view = await markup("Equations");
      const { blocks, steps } = data(view, "approximations");
      const last = new Map();
      for (const { priority, values } of steps)
        blocks[priority].forEach((each, at) => last.set(each, values[at] === "1"));
      const shown = view.matchAll(/data-variable="(\d+)" class="is-(\w+)"/g);
      expect(last).toEqual(new Map(Array.from(shown, ([, variable, value]) => [Number(variable), value === "true"])));
    }),
    runs(20),
  ));
