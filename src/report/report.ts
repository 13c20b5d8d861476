import { NONE } from "../../bes/base/int-list.js";
import { abridged } from "../../bes/base/printable.js";
import type { State } from "../../translate/model/model.js";
import { stateId, stepId } from "../draw/model-dot.js";
import type { Question } from "../engines/engine.js";
import type { Decision } from "../engines/explicit/decide.js";
import { prove } from "../engines/explicit/engine.js";
import type { Evidence } from "../evidence/evidence.js";
import { headline, annotationText, stateParts } from "../evidence/text.js";
import type { Result, Run } from "../pipeline/run.js";
import { SCRIPT, STYLE } from "./assets.js";
import { blocksSection, programSection } from "./encoding.js";
import { inlineSvg, markup, page, type Html } from "./html.js";
import type { SectionData, StateView } from "./page-data.js";
import { drawEvidence, statesIfSmall } from "./excerpt.js";
import { MAX_ROWS, traceRows, type TraceRow } from "./rows.js";
import { truthsOf } from "./truths.js";

function badge(holds: boolean | null): Html {
  const word = String(holds ?? "unknown");
  return markup`<span class="badge ${word}">${word}</span>`;
}

function rowItem({ step, depth, role, previous, aside }: TraceRow): Html {
  const [name, facts] = stateParts(step, previous);
  const label = [step.action, step.weight !== undefined && `(${step.weight})`, step.repeats && "deadlock repeats"]
    .filter(Boolean)
    .join(" ");
  return markup`<li class="${role}" style="--depth:${depth}"><button type="button">${
    step.action !== undefined && markup`<span class="action">${abridged(label, 80)} →</span> `
  }<b>${abridged(name, 80)}</b> <span class="facts">${abridged(facts.join(", "), 120)}</span>${aside !== undefined && markup` <i class="facts">(${aside})</i>`}${role === "opens-loop" && markup` <span class="tag">loop starts</span>`}${
    role === "closes-loop" && markup` <span class="tag">loop closes</span>`
  }${step.remarks.map((annotation) => markup`<code class="annotation ${annotation.kind}">${annotationText(annotation)}</code>`)}</button></li>`;
}

/** One page for all the formulas checked on a model. */
export class Report {
  private readonly sections: { result: Result; text?: string; body: Html }[] = [];

  constructor(private readonly title: string) {}

  /** On a model that is drawn whole, the same decision for every state, so that each can be inspected. */
  async widen(decision: Decision, question: Question, run: Run): Promise<Decision> {
    if (decision.satisfying || !statesIfSmall(decision.model, decision.formula.initial)) return decision;
    return prove(question, run, {}, true);
  }

  addWithoutEvidence(result: Result, why: string): void {
    this.sections.push({ result, body: markup`<p class="card">${why}</p>` });
  }

  async add(result: Result, evidence: Evidence, run: Run): Promise<void> {
    const { model, formula, decision, explanation } = evidence;
    const wholeModel = decision && statesIfSmall(model, formula.initial);
    const rows = traceRows(evidence);
    const drawing = await drawEvidence(evidence, rows, wholeModel);
    const entryOf = (state: State): State => decision?.translation.entry?.(state) ?? state;
    const states = [...drawing.states.map(entryOf), ...rows.map(({ state }) => state)];
    const truths = decision
      ? await truthsOf(decision, states, wholeModel !== undefined, run)
      : { subformulas: [], at: () => [] };
    const view = (name: string, facts: readonly string[], state: State, origin: State): StateView => ({
      id: origin === NONE ? "" : stateId(origin),
      name,
      facts,
      truths: truths.at(state),
    });
    const data: SectionData = {
      marked: drawing.marked,
      states: drawing.states.map((state) => view(model.stateName(state), model.facts(state), entryOf(state), state)),
      rows: rows.map(({ step, state, origin, from, index }) => ({
        ...view(step.state, step.facts, state, origin),
        via: index === NONE ? "" : stepId(from, index),
      })),
    };
    const caption = wholeModel
      ? "The whole model."
      : decision
        ? "The evidence and its surroundings; a dashed state has more steps."
        : `The path that the ${result.stats.engine} engine found.`;
    const body = markup`<div class="stage" data-section="${JSON.stringify(data)}">
<figure class="card"><div class="drawing">${inlineSvg(drawing.svg)}</div>
<figcaption>${caption} The ${explanation.kind} is in colour. Click a state to inspect it.
<button type="button" class="zoom">Zoom</button></figcaption></figure>
<div class="card trace"><h3>${headline(explanation)}</h3>
<div class="controls"><button type="button" class="back">← Back</button><output></output><button type="button" class="next">Next →</button></div>
<ol>${rows.map(rowItem)}</ol>${rows.length === MAX_ROWS && markup`<p>These are the first ${MAX_ROWS} entries.</p>`}</div>
<div class="card state" aria-live="polite"><h3>In state <span class="name"></span></h3><p class="facts"></p>
<ul>${truths.subformulas.map((text) => markup`<li><span class="mark"></span><code>${abridged(text, 300)}</code></li>`)}</ul></div>
</div>${decision && [blocksSection(decision, run.budget), programSection(decision)]}`;
    this.sections.push({ result, text: formula.text, body });
  }

  finish(): string {
    const { sections, title } = this;
    const holding = sections.filter(({ result }) => result.holds).length;
    const body = markup`<header><h1>${title}</h1><p>${holding} of ${sections.length} hold · checked by mubes</p></header>
<nav aria-label="Verdicts">${sections.map(
      ({ result }) =>
        markup`<button type="button">${badge(result.holds)}<code>${abridged(result.name, 70)}</code></button>`,
    )}</nav>
<main>${sections.map(
      ({ result, text = result.name, body }) =>
        markup`<section class="verdict-${String(result.holds)}"><h2>${badge(result.holds)}<code>${abridged(text === result.name ? text : `${result.name}: ${text}`, 400)}</code></h2>${body}</section>`,
    )}</main>`;
    return page(`${title} · mubes`, STYLE, body, SCRIPT);
  }
}
