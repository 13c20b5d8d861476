import { NONE } from "../../../bes/base/int-list.js";
import { abridged } from "../../../bes/base/printable.js";
import type { State } from "../../../translate/model/model.js";
import { stateId } from "../../draw/model-dot.js";
import type { Evidence } from "../../evidence/evidence.js";
import { annotationText, headline, stateParts } from "../../evidence/text.js";
import type { Run } from "../../pipeline/run.js";
import { markup, type Html } from "../html.js";
import type { StateData, TraceData } from "../page/data.js";
import { once, type View } from "../section.js";
import { drawEvidence, statesIfSmall, stepHighlight, type Drawing } from "./excerpt.js";
import { figure, type Key } from "./figure.js";
import { gameView } from "./game.js";
import { MAX_ROWS, traceRows, type TraceRow } from "./rows.js";
import { truthsOf, type Subformula } from "./subformulas.js";

const ROLE_TAGS = { "opens-loop": "loop starts", "closes-loop": "loop closes", "opens-branch": undefined };

function rowItem({ step, depth, role, previous, aside }: TraceRow): Html {
  const [name, facts] = stateParts(step, previous);
  const label = [step.action, step.weight !== undefined && `(${step.weight})`, step.repeats && "deadlock repeats"]
    .filter(Boolean)
    .join(" ");
  const tag = role && ROLE_TAGS[role];
  return markup`<li class="${role}" style="--depth:${depth}"><button type="button">${[
    step.action !== undefined && markup`<span class="action">${abridged(label, 80)} →</span> `,
    markup`<b>${abridged(name, 80)}</b> <span class="facts">${abridged(facts.join(", "), 120)}</span>`,
    aside !== undefined && markup` <i class="facts">(${aside})</i>`,
    tag && markup` <span class="tag">${tag}</span>`,
    step.remarks.map((each) => markup`<code class="annotation ${each.kind}">${annotationText(each)}</code>`),
  ]}</button></li>`;
}

function treeOf(subformulas: readonly Subformula[]): Html | false {
  const items = subformulas.map(
    ({ text, parts }) => markup`<li><span class="mark"></span><code>${abridged(text, 300)}</code>${treeOf(parts)}</li>`,
  );
  return items.length > 0 && markup`<ul class="tree">${items}</ul>`;
}

/** The trace on the drawn model and, where there is a proof, the game on the same drawing. `subject` is as for `gameView`. */
export function evidenceViews(evidence: Evidence, run: Run, subject?: string): View[] {
  const noun = subject === undefined ? "state" : "variable";
  const { model, formula, decision, explanation, proof } = evidence;
  const drawn = once(async () => {
    const whole = decision && statesIfSmall(model, formula.initial);
    const rows = traceRows(evidence);
    return { isWhole: whole !== undefined, rows, drawing: await drawEvidence(evidence, rows, whole) };
  });
  const picture = ({ svg }: Drawing, isWhole: boolean, keys: readonly Key[]): Html => {
    const part = decision ? `The ${explanation.kind} and its surroundings.` : "The path that the engine found.";
    return figure(svg, isWhole ? `The whole ${noun === "state" ? "model" : "system"}.` : part, [
      ["start", `initial ${noun}`],
      ...keys,
      ...(!isWhole && decision ? [["dashed", "has more steps"] as const] : []),
    ]);
  };

  const renderTrace = async (): Promise<Html> => {
    const { isWhole, rows, drawing } = await drawn();
    const entryOf = (state: State): State => decision?.translation.entry?.(state) ?? state;
    const states = [...drawing.states.map(entryOf), ...rows.map(({ state }) => state)];
    const truths = decision && (await truthsOf(decision, states, isWhole, run));
    const about = (name: string, facts: readonly string[], state: State, origin: State): StateData => ({
      id: origin === NONE ? "" : stateId(origin),
      name,
      facts,
      truths: truths?.at(state) ?? [],
    });
    const data: TraceData = {
      marked: drawing.marked,
      states: drawing.states.map((state) => about(model.stateName(state), model.facts(state), entryOf(state), state)),
      rows: rows.map(({ step, state, origin, from, index }) => ({
        ...about(step.state, step.facts, state, origin),
        via: index === NONE ? undefined : stepHighlight(model, from, index),
      })),
    };
    return markup`<div class="stage" data-trace="${JSON.stringify(data)}">
${picture(drawing, isWhole, [
  ["evidence", explanation.kind],
  ["current", `chosen ${noun}; click any`],
])}
<div class="card trace"><h3>${headline(explanation)}</h3>
<div class="controls"><button type="button" class="back">← Back</button><span class="position"></span><button type="button" class="next">Next →</button></div>
<ol>${rows.map(rowItem)}</ol>${rows.length === MAX_ROWS && markup`<p class="aside">These are the first ${MAX_ROWS} entries.</p>`}</div>
<div class="card state" aria-live="polite"><h3>${noun === "state" ? "In state" : "At"} <span class="name"></span></h3><p class="facts"></p>${treeOf(truths?.tree ?? [])}</div></div>`;
  };
  const trace = { title: "Evidence", render: renderTrace };
  if (!proof) return [trace];
  const renderGame = async (): Promise<Html> => {
    const { drawing, isWhole } = await drawn();
    const keys: Key[] = [
      ["evidence", "played so far"],
      ["current", "where the play stands"],
    ];
    return gameView(proof, model, picture(drawing, isWhole, keys), subject);
  };
  return [trace, { title: "Game", render: renderGame }];
}
