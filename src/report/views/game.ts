import { TRUE } from "../../../bes/solver.js";
import { NONE } from "../../../bes/base/int-list.js";
import { abridged } from "../../../bes/base/printable.js";
import type { Variable } from "../../../bes/system.js";
import { conditionDetail, conditionText, type Condition } from "../../../translate/modal/condition.js";
import type { Model, State } from "../../../translate/model/model.js";
import { edgeId, stateId, stepLabel } from "../../draw/model-dot.js";
import { withoutNegation } from "../../evidence/annotation.js";
import { originOf } from "../../evidence/origin.js";
import type { Move, Position, Proof } from "../../evidence/proof.js";
import { markup, type Html } from "../html.js";
import type { GameData, GameMove, GamePosition } from "../page/data.js";

const MAX_POSITIONS = 1500;
const MAX_MOVES = 40;
const TEXT_WIDTH = 120;

/**
 * Stirling's model-checking game, cut down to the plays in which the winner keeps to the strategy. The user takes the
 * loser's side, and has every move there, also those that lose at once.
 */
class GameBuilder {
  readonly positions: GamePosition[] = [];
  private readonly holds: boolean;
  private readonly numbers = new Map<string, number>();
  private readonly waiting: (Position & { readonly variable: Variable })[] = [];

  constructor(
    private readonly proof: Proof,
    private readonly base: Model,
  ) {
    this.holds = proof.value === TRUE;
    this.numberOf({ ...proof.positionOf(proof.root), variable: proof.root });
    for (const { state, node, variable } of this.waiting)
      this.positions.push(state === NONE ? this.start(node) : this.position({ state, node }, variable));
  }

  /** Undefined once the page is full. */
  private numberOf(position: Position & { readonly variable: Variable }): number | undefined {
    const key = `${position.state} ${position.node}`;
    if (!this.numbers.has(key) && this.waiting.length < MAX_POSITIONS)
      this.numbers.set(key, this.waiting.push(position) - 1);
    return this.numbers.get(key);
  }

  private origin(state: State): State {
    return originOf(this.proof.product.model, state, this.base);
  }

  private nameOf(state: State): string {
    const origin = this.origin(state);
    return abridged(
      origin === NONE ? this.proof.product.model.stateName(state) : this.base.stateName(origin),
      TEXT_WIDTH,
    );
  }

  private claimOf(node: number): string {
    const { text, internal } = this.proof.product.describe(node);
    return abridged(internal && text !== "" ? `a stage of ${text}` : text, TEXT_WIDTH);
  }

  /** With several initial states, whoever denies the formula picks one. */
  private start(node: number): GamePosition {
    const { proof } = this;
    const moves = Array.from(proof.successors(proof.root).subarray(0, MAX_MOVES), (variable): GameMove => {
      const position = { ...proof.positionOf(variable), variable };
      return { text: `start in ${this.nameOf(position.state)}`, to: this.numberOf(position) };
    });
    const stuck = "No initial state counts.";
    return { id: "", state: "", claim: "", node, priority: 0, isUsers: this.holds, moves, stuck };
  }

  private position(position: Position, variable: Variable): GamePosition {
    const { proof } = this;
    const { state, node } = position;
    const origin = this.origin(state);
    const shown = {
      id: origin === NONE ? "" : stateId(origin),
      state: this.nameOf(state),
      claim: this.claimOf(node),
      node,
    };
    if (node < 0)
      return { ...shown, priority: 0, isUsers: true, moves: [], stuck: `The formula is simply ${shown.claim}.` };
    const { operator, priority, terms } = proof.product.equation(node);
    const isUsers = operator !== proof.chooser;
    const { moves, failing } = proof.reasons(position, variable === NONE ? NONE : proof.choice(variable));
    const all = [
      ...failing.filter(({ internal }) => !internal).map((condition) => this.test(condition, !this.holds, state)),
      ...moves.slice(0, MAX_MOVES).map((move) => this.move(state, move)),
    ];
    const isModal = terms.some((term) => !("node" in term));
    return {
      ...shown,
      priority,
      fixpoint: proof.fixpointAt(position),
      isInternal: proof.product.describe(node).internal,
      isUsers,
      moves: [...new Map(all.map((move) => [`${move.text} ${move.formula} ${move.to}`, move])).values()],
      stuck: `You have no move: ${isModal ? "no step fits" : "nothing is on your side"} at ${shown.state}.`,
    };
  }

  /** The end of a play at a condition. `isClaim` is true if the condition itself is part of the formula, not its negation. */
  private test(condition: Condition, isClaim: boolean, state: State): GameMove {
    const text = abridged(conditionText(condition, !isClaim), TEXT_WIDTH);
    const fact = withoutNegation({ kind: this.holds ? "holds" : "fails", text });
    const detail = conditionDetail(condition, state);
    if (condition.internal) return { text: "end the play here", ending: `${detail ?? "That decides it"}.` };
    const ending = `${fact.text} ${fact.kind} in ${this.nameOf(state)}${detail === undefined ? "" : `: ${detail}`}.`;
    return { text: "test", formula: text, ending };
  }

  private move(from: State, move: Move): GameMove {
    const { state, node, label, when } = move;
    const onward = node < 0 ? { ending: `That leaves ${this.claimOf(node)}.` } : { to: this.numberOf(move) };
    if (label === NONE) {
      if (node < 0 && when) return this.test(when, this.holds, state);
      return { text: "go on with", formula: this.claimOf(node), ...onward };
    }
    const line = stepLabel(this.proof.product.model.labels[label]);
    const via = { id: edgeId(this.origin(from), this.origin(state)), line };
    return { text: `${line === "" ? "go" : `take ${line}`} to ${this.nameOf(state)}`, via, ...onward };
  }
}

/** `subject` says what the verdict means, where the game is that of plain equations. */
export function gameView(proof: Proof, model: Model, picture: Html, subject?: string): Html {
  const holds = proof.value === TRUE;
  const data: GameData = { positions: new GameBuilder(proof, model).positions };
  const [some, all] =
    subject === undefined ? ["“or”, ⟨a⟩ and E", "“and”, [a] and A"] : ["a disjunction", "a conjunction"];
  return markup`<div class="stage game" data-game="${JSON.stringify(data)}">${picture}
<div class="card play"><h3>mubes says that ${subject ?? `the formula ${holds ? "holds" : "fails"}`}. Prove it wrong.</h3>
<p class="aside">You choose at ${holds ? all : some}, and mubes at ${holds ? some : all}. An endless play is yours if the outermost fixpoint on its loop is a ${holds ? "least" : "greatest"} one.</p>
<ol class="log"></ol><div class="turn" aria-live="polite"></div>
<div class="controls"><button type="button" class="undo">Take back</button><button type="button" class="restart">Play again</button></div></div></div>`;
}
