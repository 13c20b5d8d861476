import { summarise } from "../../../bes/analysis/summary.js";
import type { Budget } from "../../../bes/base/budget.js";
import { abridged } from "../../../bes/base/printable.js";
import { TRUE, UNKNOWN } from "../../../bes/solver.js";
import { trace } from "../../../bes/solvers/trace.js";
import { AND, type Problem, type Variable } from "../../../bes/system.js";
import { optionally } from "../../evidence/optional.js";
import { markup, type Html } from "../html.js";
import type { ApproximationData } from "../page/data.js";

const MAX_EQUATIONS = 400;
const MAX_GROUPS = 60;
const MAX_OPERANDS = 12;
const MAX_APPROXIMATIONS = 2000;

export interface ShownSystem {
  readonly problem: Problem;
  /** TRUE, FALSE or UNKNOWN, by variable. */
  readonly values: Uint8Array;
  /** False if a local solver stopped early, so that an unexplored variable only depends on itself. */
  readonly isWhole: boolean;
  /** What building it warned of. */
  readonly notes: readonly string[];
}

/** The variables of one priority and, in a product, of one subformula. */
interface Group {
  readonly priority: number;
  readonly family?: { readonly name: string; readonly text: string };
  readonly first: Variable[];
  variables: number;
  trues: number;
}

export const counted = (count: number, noun: string, plural = `${noun}s`): string =>
  `${count.toLocaleString("en")} ${count === 1 ? noun : plural}`;

/** The highest priority first. */
function groupsOf({ problem: { system, naming }, values }: ShownSystem, budget: Budget): Group[] {
  const groups = new Map<string | number, Group>();
  for (let variable = 0; variable < system.size; variable++) {
    if (values[variable] === UNKNOWN) continue;
    const priority = system.priorities[variable];
    const family = naming.family?.(variable);
    let group = groups.get(family?.name ?? priority);
    if (!group) groups.set(family?.name ?? priority, (group = { priority, family, first: [], variables: 0, trues: 0 }));
    if (group.variables++ < MAX_EQUATIONS) group.first.push(variable);
    if (values[variable] === TRUE) group.trues++;
    budget.spend(4);
  }
  return [...groups.values()].sort((a, b) => b.priority - a.priority);
}

function equationRow({ problem: { system, naming, root }, values }: ShownSystem, variable: Variable): Html {
  const isAnd = system.operators[variable] === AND;
  const name = (each: Variable): Html =>
    markup`<var data-variable="${each}" class="is-${String(values[each] === UNKNOWN ? "open" : values[each] === TRUE)}">${abridged(naming.name(each), 40)}</var>`;
  const operands = [...new Set(system.targets.subarray(system.start[variable], system.start[variable + 1]))];
  const operator = isAnd ? " ∧ " : " ∨ ";
  const right = operands.slice(0, MAX_OPERANDS).map((each, index) => [index > 0 && operator, name(each)]);
  const meaning = naming.stateName ? naming.stateName(variable) : naming.meaning?.(variable);
  return markup`<tr><td>${name(variable)}</td><td>= ${operands.length === 0 ? String(isAnd) : right}${
    operands.length > MAX_OPERANDS && `${operator}…`
  }${variable === root && markup` <span class="tag">verdict</span>`}</td><td>${meaning !== undefined && abridged(meaning, 100)}</td></tr>`;
}

function blockCard(shown: ShownSystem, groups: readonly Group[], rowsEach: number): Html {
  const [{ priority }] = groups;
  const [sign, title] = priority % 2 === 0 ? ["nu", "ν block: greatest fixpoint"] : ["mu", "μ block: least fixpoint"];
  const bodies = groups.map(({ family, first, variables, trues }) => {
    const rows = first.slice(0, rowsEach).map((variable) => equationRow(shown, variable));
    const isCut = variables > rows.length;
    return markup`<tbody>${family && markup`<tr><th colspan="3"><b>${family.name}</b> <code>${abridged(family.text, 200)}</code></th></tr>`}${rows}${
      isCut &&
      markup`<tr><td colspan="3" class="aside">… ${counted(variables, "variable")} in all, ${trues.toLocaleString("en")} of them true</td></tr>`
    }</tbody>`;
  });
  return markup`<div class="card block ${sign}" data-priority="${priority}"><h3>${title} <span class="aside">priority ${priority}</span></h3><table>${bodies}</table></div>`;
}

function approximationsOf({ problem, isWhole }: ShownSystem, budget: Budget): ApproximationData | undefined {
  const steps = isWhole ? optionally(() => trace(problem.system, budget)) : undefined;
  if (!steps || steps.length > MAX_APPROXIMATIONS) return undefined;
  return {
    blocks: Object.fromEntries(steps.map(({ priority, variables }) => [priority, variables])),
    steps: steps.map(({ priority, iteration, stable, values }) => ({
      priority,
      iteration,
      stable,
      values: values.map(Number).join(""),
    })),
  };
}

/** The equations by block, with the approximations of nested iteration if the system is small. */
export function equationsView(shown: ShownSystem, budget: Budget): Html {
  const { system } = shown.problem;
  const summary = summarise(system, budget);
  const allGroups = groupsOf(shown, budget);
  const isListed = system.size <= MAX_EQUATIONS;
  const groups = isListed ? allGroups : allGroups.slice(0, MAX_GROUPS);
  const rowsEach = isListed ? MAX_EQUATIONS : Math.ceil(MAX_EQUATIONS / 8 / groups.length);
  const blocks = Array.from(new Set(groups.map(({ priority }) => priority)), (priority) =>
    blockCard(
      shown,
      groups.filter((group) => group.priority === priority),
      rowsEach,
    ),
  );
  const approximations = approximationsOf(shown, budget);
  const stepper = approximations
    ? markup`<div class="card stepper"><div class="controls"><button type="button" class="first">From the start</button><button type="button" class="back">← Back</button><button type="button" class="next">Next →</button><input type="range" min="0" max="${approximations.steps.length - 1}" aria-label="Approximation"></div><p class="caption" aria-live="polite"></p></div>`
    : markup`<p class="aside">This system is too large to show its approximations step by step.</p>`;
  return markup`<div class="equations" data-approximations="${approximations && JSON.stringify(approximations)}">
<p class="aside">${counted(summary.variables, "variable")} and ${counted(summary.edges, "dependency", "dependencies")}${
    shown.problem.naming.family && ", one variable for each subformula in each state that needs it"
  }. Alternation depth within a component: ${summary.componentAlternationDepth}. The highest priority comes first, and a variable is <var class="is-true">true</var> or <var class="is-false">false</var>.${
    !shown.isWhole && " The solver stopped early, so this is only the part that it decided."
  }${shown.notes.map((note) => ` Note: ${note}.`)}</p>
${stepper}${blocks}${allGroups.length > groups.length && markup`<p class="aside">… and ${counted(allGroups.length - groups.length, "more group")}.</p>`}</div>`;
}
