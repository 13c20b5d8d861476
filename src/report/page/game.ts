import { outermost, whyLoopDecides } from "../../evidence/loop.js";
import type { GameData, GameMove, GamePosition } from "./data.js";
import { button, element, one } from "./dom.js";
import type { Figure } from "./figure.js";

interface Turn {
  readonly from: number;
  readonly move: GameMove;
}

/** The user is not asked where a fixpoint merely unfolds. */
function isChoice({ isUsers, moves }: GamePosition): boolean {
  return isUsers && (moves.length !== 1 || moves[0].via !== undefined || moves[0].to === undefined);
}

function told({ text, formula }: GameMove): (Node | string)[] {
  return formula === undefined ? [text] : [`${text} `, element("code", "", formula)];
}

function loopEnding(loop: readonly GamePosition[]): string {
  const { fixpoint, claim, isInternal, priority } = outermost(loop);
  const name = fixpoint ?? (isInternal || claim === "" ? `the block of priority ${priority}` : claim);
  const [what, why] = whyLoopDecides(name, priority).map((text) => text[0].toUpperCase() + text.slice(1));
  return `The play has come round to an earlier position. ${what}. ${why}.`;
}

function where({ state, claim }: GamePosition): (Node | string)[] {
  if (state === "") return [];
  return [
    claim === "" ? "At " : "In ",
    element("b", "", state),
    ...(claim === "" ? [] : [": ", element("code", "", claim)]),
  ];
}

/** The user plays the loser's moves, and the winner's follow at once. */
export function activateGame(stage: HTMLElement, { positions }: GameData, figure: Figure): void {
  const turns: Turn[] = [];
  const here = (): number | undefined => (turns.length === 0 ? 0 : turns[turns.length - 1].move.to);

  /** Why the play is over, if it is. */
  const ending = (): string | undefined => {
    const at = here();
    if (at === undefined) return turns[turns.length - 1].move.ending ?? "";
    const earlier = turns.findIndex(({ from }) => from === at);
    if (earlier >= 0) return loopEnding(turns.slice(earlier).map(({ from }) => positions[from]));
    return positions[at].moves.length === 0 ? positions[at].stuck : undefined;
  };

  const prompt = (at: number): (Node | string)[] => {
    const why = ending();
    if (why === "") return [element("p", "notice", "The game is too large for this page, and goes on beyond it.")];
    if (why !== undefined) {
      const hadChoice = turns.some(({ from }) => positions[from].isUsers && positions[from].moves.length > 1);
      return [element("p", "ending", element("b", "", "You lose. "), why, hadChoice ? "" : " You never had a choice.")];
    }
    const { moves } = positions[at];
    const choices = moves.map((move) => {
      const isAmbiguous = move.via && moves.some((other) => other !== move && other.text === move.text);
      const claim = isAmbiguous ? [", with ", element("code", "", positions[move.to ?? -1]?.claim ?? "")] : [];
      return button("choice", () => play({ from: at, move }), ...told(move), ...claim);
    });
    return [element("p", "", element("b", "", "Your move. "), ...where(positions[at])), ...choices];
  };

  const show = (): void => {
    const at = here() ?? turns[turns.length - 1].from;
    const log = one(stage, ".log");
    log.replaceChildren(
      ...turns.map(({ from, move }) => {
        const mover = isChoice(positions[from]) ? "you" : positions[from].isUsers ? "forced" : "mubes";
        return element(
          "li",
          mover,
          element("span", "aside", ...where(positions[from])),
          element("span", "mover", `${mover}: `),
          ...told(move),
        );
      }),
    );
    const turn = one(stage, ".turn");
    const hadFocus = turn.contains(document.activeElement);
    turn.replaceChildren(...prompt(at));
    if (hadFocus) (turn.querySelector("button") ?? one<HTMLElement>(stage, ".restart")).focus({ preventScroll: true });
    log.scrollTop = log.scrollHeight;
    figure.mark(
      "evidence",
      turns.flatMap(({ from, move }) => [positions[from], move.via]),
    );
    figure.mark("current", [positions[at], turns.findLast(({ move }) => move.via)?.move.via]);
    const isFresh = !turns.some(({ from }) => isChoice(positions[from]));
    if (!isFresh) figure.follow(positions[at].id);
    for (const control of [".undo", ".restart"]) one(stage, control).ariaDisabled = String(isFresh);
  };

  const play = (...made: Turn[]): void => {
    turns.push(...made);
    for (let at = here(); at !== undefined && ending() === undefined && !isChoice(positions[at]); at = here())
      turns.push({ from: at, move: positions[at].moves[0] });
    show();
  };
  const takeBackTo = (length: number): void => {
    turns.length = Math.max(length, 0);
    play();
  };

  one(stage, ".undo").onclick = () => takeBackTo(turns.findLastIndex(({ from }) => isChoice(positions[from])));
  one(stage, ".restart").onclick = () => takeBackTo(0);
  play();
}
