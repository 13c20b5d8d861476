import { InputError } from "../../bes/base/errors.js";
import { materialise } from "../../bes/build.js";
import { ComparisonEquations } from "../../translate/equivalence/equations.js";
import type { Relation } from "../../translate/equivalence/joint.js";
import type { ModelPair } from "../../translate/equivalence/model-pair.js";
import type { Model } from "../../translate/model/model.js";
import { prove } from "../engines/explicit/engine.js";
import { ProofEvidence } from "../evidence/proof-evidence.js";
import { systemEvidence } from "../evidence/system.js";
import type { Result, Run } from "../pipeline/run.js";
import { loadFormulas } from "../pipeline/subject.js";
import { markup, type Html } from "./html.js";
import { reportOf } from "./report.js";
import { once, sideRun, type View } from "./section.js";
import { evidenceViews } from "./views/evidence.js";
import { drawModel, statesIfSmall } from "./views/excerpt.js";
import { figure } from "./views/figure.js";
import { MAX_WHOLE_SYSTEM, solvedIfSmall, systemViews, type ShownSystem } from "./views/system.js";

const SIDES = ["left", "right"] as const;
const MAX_FORMULA_VARIABLES = 1_000_000;

type Compared = Result & { readonly formula?: string; readonly holdsIn?: "left" | "right" };

function claimOf(holds: boolean | null, relation: Relation): string {
  if (relation === "simulation") return `the right model ${holds ? "simulates" : "does not simulate"} the left`;
  return `the models are ${holds ? "" : "not "}${relation === "branching" ? relation : `${relation}ly`} bisimilar`;
}

async function modelsView({ holds, formula, holdsIn }: Compared, pair: ModelPair, relation: Relation): Promise<Html> {
  const figures: Html[] = [];
  for (const [index, model] of pair.models.entries()) {
    const { svg, isWhole } = await drawModel(model);
    const caption = `${isWhole ? "The" : "The start of the"} ${SIDES[index]} model.`;
    figures.push(figure(svg, caption, [["start", "initial state"]]));
  }
  return markup`<p class="card">Verdict: ${claimOf(holds, relation)}.${formula !== undefined && markup` This holds in the ${holdsIn} one only: <code>${formula}</code>`}</p>
<div class="pair">${figures}</div>`;
}

/** Why the distinguishing formula holds, or fails, in one model. */
async function sideView(text: string, model: Model, run: Run): Promise<Html> {
  const side = sideRun(run.with({ logic: "mu", only: undefined }), MAX_FORMULA_VARIABLES);
  const [formula] = await loadFormulas(text, side);
  const question = { file: { model }, formula, wantsEvidence: true };
  const decision = await prove(question, side, {}, statesIfSmall(model) !== undefined);
  const [trace] = evidenceViews(await ProofEvidence.of(decision, side), side);
  return markup`<div class="verdict-${String(decision.holds)}">${await trace.render()}</div>`;
}

/** The bisimulation game is the game of the relation's equations, with each variable called by its meaning. */
async function gameView({ problem }: ShownSystem, claim: string, run: Run): Promise<Html> {
  const { naming } = problem;
  const name = (variable: number): string => `“${naming.meaning?.(variable)}”`;
  const side = sideRun(run, MAX_FORMULA_VARIABLES);
  const [, game] = evidenceViews(await systemEvidence({ ...problem, naming: { name } }, side), side, claim);
  return game.render();
}

export function comparisonReport(
  result: Compared,
  pair: ModelPair,
  relation: Relation,
  run: Run,
): Promise<string | undefined> {
  const { formula } = result;
  const shown = once(async () => {
    const whole = await solvedIfSmall(async ({ budget }) => {
      const equations = new ComparisonEquations(pair, relation, pair);
      return { system: materialise(equations, budget), root: equations.root, naming: equations };
    }, run);
    if (!whole) throw new InputError(`the relation takes more than ${MAX_WHOLE_SYSTEM} equations`);
    return whole;
  });
  const sides = pair.models.flatMap((model, index): View[] =>
    formula === undefined ? [] : [{ title: `In the ${SIDES[index]}`, render: () => sideView(formula, model, run) }],
  );
  const views = [
    { title: "Models", render: () => modelsView(result, pair, relation) },
    ...sides,
    { title: "Game", render: async () => gameView(await shown(), claimOf(result.holds, relation), run) },
    ...systemViews(shown, run),
  ];
  return reportOf({ result, views }, run);
}
