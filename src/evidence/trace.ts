import { TRUE } from "../../bes/solver.js";
import { NONE } from "../../bes/base/int-list.js";
import type { Variable } from "../../bes/system.js";
import { conditionDetail, conditionText, type Condition } from "../../translate/modal/condition.js";
import { Steps, type LabelId, type Model, type State } from "../../translate/model/model.js";
import { outermost, whyLoopDecides } from "./loop.js";
import { memoriesOf, originOf } from "./origin.js";
import { PlayFinder, type Play } from "./play.js";
import type { Move, Position, Proof } from "./proof.js";
import { withoutNegation, type Annotation } from "./annotation.js";

export interface TraceStep {
  readonly state: string;
  /** The propositions that hold there, or the values of the variables. */
  readonly facts: readonly string[];
  /** Of the step into this state. A trace's first entry has none, unless it is a branch that begins with a step. */
  readonly action?: string;
  readonly weight?: number;
  /** True if the step only repeats a deadlock. */
  readonly repeats?: boolean;
  /** The annotations of this entry. */
  readonly remarks: readonly Annotation[];
}

/** A path, which may end in a loop or go on in branches that all matter. */
export interface Trace {
  readonly steps: readonly TraceStep[];
  /** The last entry of `steps` is a return to the entry with this index. */
  readonly loop?: number;
  readonly branches?: readonly Trace[];
  /** The branches left out for brevity. */
  readonly omitted?: number;
  /** Why the trace stops although the reason goes on: it is shown elsewhere, or it is cut off. */
  readonly stops?: "shown" | "cut";
}

const MAX_BRANCHES = 5;
const MAX_DEPTH = 4;
const MAX_SEGMENTS = 16;
const MAX_BRANCH_STEPS = 30;
const MAX_BRANCH_VISITS = 20_000;

interface DraftStep extends TraceStep {
  readonly remarks: Annotation[];
}

interface Draft {
  readonly steps: DraftStep[];
  loop?: number;
  branches?: Draft[];
  omitted?: number;
  stops?: Trace["stops"];
}

/** Where a segment stands in the tree, and what has been said on the way there. */
interface Scope {
  readonly depth: number;
  readonly said: Set<string>;
}

/**
 * Makes a tree-like trace (Clarke, Jha, Lu and Veith) of a proof. A segment runs until the opponent has a choice. The
 * first is given whole, and the branches after it breadth first, as far as the limits above allow.
 */
export class TraceCutter {
  readonly trace: Trace;
  /** The first segment, which may differ from the strategy in being shorter. */
  readonly play: Play;
  /** The state of the product's model behind each entry. */
  readonly stateOf = new Map<TraceStep, State>();
  private readonly plays: PlayFinder;
  private readonly shown = new Set<Variable>();
  private readonly waiting: { draft: Draft; move: Move; scope: Scope }[] = [];
  private readonly window = new Steps();

  constructor(
    private readonly proof: Proof,
    private readonly base: Model,
    private readonly namesFixpoints: boolean,
  ) {
    this.plays = new PlayFinder(proof);
    this.play = this.plays.playFrom(proof.root);
    const trace: Draft = (this.trace = { steps: [] });
    // The variable that joins the initial states belongs to no state.
    const skipped = proof.product.stateOf(proof.root) === NONE ? 1 : 0;
    const { variables, end, loop } = this.play;
    const top = { depth: 0, said: new Set<string>() };
    if (skipped < variables.length) {
      trace.steps.push(this.entry(proof.product.stateOf(variables[skipped]), NONE, NONE));
      this.extend(
        trace,
        proof.positionOf(variables[skipped]),
        { variables: variables.slice(skipped), end, loop: loop && loop - skipped },
        top,
      );
    } else {
      const roots = Array.from(proof.successors(proof.root), (variable) => ({
        ...proof.positionOf(variable),
        label: NONE,
        variable,
      }));
      this.branch(trace, NONE, roots, top);
    }
    for (const { draft, move, scope } of this.waiting) {
      const play = move.variable === NONE ? undefined : this.plays.playFrom(move.variable, MAX_BRANCH_VISITS);
      this.extend(draft, move, play, scope);
    }
  }

  /** Walks from `start` along the play, and on through the constant operands that end it. */
  private extend(draft: Draft, start: Position, play: Play | undefined, scope: Scope): void {
    const { steps } = draft;
    const variables = play?.variables ?? [];
    const { depth, said } = scope;
    const say: Say = (givenKind, givenText, again = false) => {
      const { remarks } = steps[steps.length - 1];
      const { kind, text } = withoutNegation({ kind: givenKind, text: givenText });
      const key = `${kind} ${text}`;
      if (again ? remarks.some((annotation) => annotation.kind === kind && annotation.text === text) : said.has(key))
        return;
      said.add(key);
      remarks.push({ kind, text });
    };
    let loopEntry = 0;
    for (let index = 0, position = start; position.node >= 0; index++) {
      if (index === play?.loop) loopEntry = steps.length - 1;
      else if (play?.end === "loop" && index === variables.length - 1) {
        if (loopEntry < steps.length - 1) closeLoop(draft, loopEntry);
        else say("detail", "it depends only on itself here, so its fixpoint decides");
        if (this.namesFixpoints) for (const text of this.whyLoop(variables.slice(play.loop))) say("detail", text, true);
        break;
      }
      const isLast = index >= variables.length - 1;
      this.annotatePosition(position, index >= (play?.loop ?? Infinity), say);
      if (depth > 0 && this.stopsAt(draft, variables[index], isLast && play?.end !== "branch")) break;

      const { moves, failing } = this.proof.reasons(position, isLast ? NONE : variables[index + 1]);
      const decides = isLast && play?.end !== "branch";
      // An automaton's guard only repeats the state's facts, so it is shown only where it decides the verdict.
      const tells = decides || !this.proof.product.describe(position.node).internal;
      for (const condition of failing) annotateCondition(condition, position.state, tells && "fails", decides, say);
      const onward = distinct(
        moves.filter(({ variable }) => variable !== NONE),
        ({ variable }) => variable,
      );
      const next = onward.length === 0 && moves.length === 1 ? moves : onward;
      for (const move of moves) if (move.variable === NONE && move !== next[0]) this.annotatePosition(move, false, say);
      if (next.length !== 1) {
        const witnessed = (move: Move): boolean =>
          this.proof.reasons(move, NONE).moves.some(({ label }) => label !== NONE);
        this.branch(draft, position.state, onward.length > 0 ? onward : moves.filter(witnessed), scope);
        break;
      }
      const [move] = next;
      if (move.when) annotateCondition(move.when, position.state, tells && "holds", decides, say);
      if (move.label !== NONE) steps.push(this.entry(move.state, position.state, move.label));
      position = move;
    }
    if (variables.length <= MAX_BRANCH_VISITS) for (const variable of variables) this.shown.add(variable);
  }

  private whyLoop(loop: readonly Variable[]): string[] {
    const { proof } = this;
    const { fixpoint, priority } = outermost(
      loop.map((variable) => {
        const position = proof.positionOf(variable);
        return {
          node: position.node,
          priority: proof.product.priority(variable),
          fixpoint: proof.fixpointAt(position),
        };
      }),
    );
    return fixpoint === undefined ? [] : whyLoopDecides(fixpoint, priority);
  }

  private stopsAt(draft: Draft, variable: Variable | undefined, isEnding: boolean): boolean {
    if (isEnding || variable === undefined) return false;
    if (this.shown.has(variable)) draft.stops = "shown";
    else if (draft.steps.length > MAX_BRANCH_STEPS) draft.stops = "cut";
    return draft.stops !== undefined;
  }

  private branch(draft: Draft, from: State, operands: readonly Move[], { depth, said }: Scope): void {
    // One step may lead to several states of an automaton, which the reader could not tell apart.
    const moves = distinct(
      operands,
      ({ state, label, node }) => `${state} ${label} ${this.proof.product.describe(node).text}`,
    );
    if (moves.length === 0) return;
    const room = depth >= MAX_DEPTH ? 0 : Math.min(MAX_BRANCHES, MAX_SEGMENTS - this.waiting.length);
    if (room <= 0) {
      draft.stops = "cut";
      return;
    }
    draft.branches = moves.slice(0, room).map((move) => {
      const branch = { steps: [this.entry(move.state, from, move.label)] };
      this.waiting.push({
        draft: branch,
        move,
        scope: { depth: depth + 1, said: new Set(move.label === NONE ? [] : said) },
      });
      return branch;
    });
    if (moves.length > room) draft.omitted = moves.length - room;
  }

  private annotatePosition({ node }: Position, isOnLoop: boolean, say: Say): void {
    const { text, internal, fairness } = this.proof.product.describe(node);
    if (!internal) say(this.proof.value === TRUE ? "holds" : "fails", text);
    if (fairness !== undefined && isOnLoop) say("fair", fairness);
  }

  private entry(state: State, from: State, label: LabelId): DraftStep {
    const { model } = this.proof.product;
    const origin = originOf(model, state, this.base);
    let step = {};
    if (label !== NONE) {
      const { action, weight } = model.labels[label];
      const source = originOf(model, from, this.base);
      if (source !== NONE) this.base.steps(source, this.window);
      const repeats = source !== NONE && this.window.first === this.window.end;
      step = { action, ...(weight !== 0 && { weight }), ...(repeats && { repeats }) };
    }
    const name = origin === NONE ? model.stateName(state) : this.base.stateName(origin);
    const known = from === NONE ? [] : memoriesOf(model, from, this.base);
    const remarks = memoriesOf(model, state, this.base)
      .filter((text) => !known.includes(text))
      .map((text): Annotation => ({ kind: "detail", text }));
    const entry = { state: name, facts: model.facts(state), ...step, remarks };
    this.stateOf.set(entry, state);
    return entry;
  }
}

/**
 * Marks the loop. An automaton may take a turn or two to settle, so that the stem ends with the loop's own steps; the
 * loop then starts earlier, which leaves the infinite path as it is.
 */
function closeLoop(draft: Draft, entry: number): void {
  const { steps } = draft;
  const isRepeated = (at: number): boolean => {
    const [into, closing] = [steps[at], steps[steps.length - 1]];
    const fromSame = steps[at - 1].state === steps[steps.length - 2].state;
    const saysMore = closing.remarks.some(({ kind }) => kind !== "fair");
    return fromSame && !saysMore && into.action === closing.action && into.weight === closing.weight;
  };
  let loop = entry;
  while (loop > 0 && isRepeated(loop)) {
    const { remarks } = steps[loop--];
    const dropped = steps.pop()?.remarks ?? [];
    remarks.push(...dropped.filter(({ text }) => !remarks.some((each) => each.kind === "fair" && each.text === text)));
  }
  draft.loop = loop;
  // The loop's first and last entries are one state. Fairness is noted at the last, which is printed inside the loop.
  const { remarks } = steps[loop];
  const closing = steps[steps.length - 1].remarks;
  for (const annotation of remarks.splice(0)) (annotation.kind === "fair" ? closing : remarks).push(annotation);
}

/** Adds an annotation to the current entry. It is made once in a segment, unless `again` is set. */
type Say = (kind: Annotation["kind"], text: string, again?: boolean) => void;

function annotateCondition(
  condition: Condition,
  state: State,
  kind: "holds" | "fails" | false,
  decides: boolean,
  say: Say,
): void {
  if (kind && !condition.internal) say(kind, conditionText(condition), decides);
  const detail = conditionDetail(condition, state);
  if (detail !== undefined) say("detail", detail, decides);
}

function distinct(moves: readonly Move[], keyOf: (move: Move) => unknown): Move[] {
  const seen = new Set<unknown>();
  return moves.filter((move) => !seen.has(keyOf(move)) && seen.add(keyOf(move)));
}
