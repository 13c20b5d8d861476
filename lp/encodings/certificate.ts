// A program that admits only the solution among the stable models, since a model must carry its own proof. Guessing a
// strategy follows Keinänen and Niemelä (2004), and ranks in binary follow Heljanko, Keinänen, Lange and Niemelä (2012).
import type { Budget } from "../../bes/base/budget.js";
import { OR, type EquationSystem, type Variable } from "../../bes/system.js";
import { findLevels } from "../preferred/levels.js";
import type { RuleText } from "./rule-text.js";
import { isLeast } from "../rules.js";

const EXPLANATION = `
% Components in which mu and nu alternate may have several stable models. Only the solution has a proof, as follows.
%   variable(V,C,L,S)  V is in component C at level L (0 is innermost). Its sign S is 0 for mu and 1 for nu: the value
%                      that a cycle gives if V is outermost on it.
%   level(C,L,S,B)     level L of C has sign S, and its size fits in B bits.
%   operand(V,W,X)     W is an operand of V in the same component, and decides V if its value is X.
%   exit(V)            an operand outside the component decides V.
%   value(V,X)         V is true (1) or false (0). It is guessed, must agree with V's atom, and stands for that atom's
%                      negation in the rules above.
`;

// No rule joins more than two positive atoms: given three, gringo may begin with a product of quadratic size.
const RULES = `
{ value(V,1) } :- variable(V,_,_,_).
value(V,0) :- variable(V,_,_,_), not value(V,1).
at(V,L) :- variable(V,_,L,_).

% Guess a strategy: where one operand decides the value, move to one such. Elsewhere every move is possible.
decides(W,V) :- operand(V,W,X), value(W,X).
1 { move(V,W) : decides(W,V) } 1 :- decides(_,V), not exit(V).
move(V,W) :- operand(V,W,X), value(V,1-X).

% No cycle may lie wholly among true mu-variables, or among false nu-variables.
against(V) :- variable(V,_,_,S), value(V,1-S).
#edge (V,W) : move(V,W), against(V).

% Nor may any other cycle be headed by a level L that gives the opposite value. Guess a rank for each variable at or
% inside L. No move raises it, and a move from L inwards lowers it.
inside(V,L,S,B) :- variable(V,C,K,_), level(C,L,S,B), K <= L.
ranked(V,L,B) :- inside(V,L,S,B), value(V,1-S).
{ bit(V,L,0..B-1) } :- ranked(V,L,B).

% tied(V,W,L,I): from bit I upwards, the rank of V is not above that of W.
leaving(V,W,L,B) :- move(V,W), ranked(V,L,B).
tied(V,W,L,B) :- leaving(V,W,L,B), ranked(W,L,B).
tied(V,W,L,I) :- tied(V,W,L,I+1), I >= 0, not bit(V,L,I).
tied(V,W,L,I) :- tied(V,W,L,I+1), bit(W,L,I).
:- tied(V,W,L,I+1), not bit(V,L,I), bit(W,L,I).
:- tied(V,W,L,0), at(V,L), not at(W,L).

#defined exit/1.
`;

/**
 * The system's rules and, if it alternates, those of the proof: O(edges) lines that ground to O(edges × levels × log size).
 *
 * No cycle passes through negation, as a guess stands in for it. With default options clingo can lose the stable models
 * of such cycles (see clingo/run.ts), and an exported program cannot set options.
 */
export function* writeCertifiedRules(system: EquationSystem, text: RuleText, budget: Budget): Iterable<string> {
  const { components, depth, level } = findLevels(system, budget);
  const negation = (operand: Variable): string | undefined =>
    depth[components.componentOf[operand]] > 1 ? `value(${operand},${Number(!isLeast(system, operand))})` : undefined;
  for (let variable = 0; variable < system.size; variable++) yield text.definition(variable, negation);
  if (depth.every((levels) => levels < 2)) return;
  yield EXPLANATION;
  yield RULES;
  for (let component = 0; component < components.count; component++) {
    if (depth[component] < 2) continue;
    yield `\n% Component ${component}\n`;
    const sizes = new Int32Array(depth[component]);
    const signs = new Uint8Array(depth[component]);
    for (const variable of components.members.subarray(components.start[component], components.start[component + 1])) {
      const sign = Number(!isLeast(system, variable));
      const deciding = Number(system.operators[variable] === OR);
      sizes[level[variable]]++;
      signs[level[variable]] = sign;
      yield `variable(${variable},${component},${level[variable]},${sign}). `;
      yield `:- value(${variable},1), ${text.literal(variable, false)}. `;
      yield `:- value(${variable},0), ${text.literal(variable, true)}.`;
      for (const operand of new Set(system.targets.subarray(system.start[variable], system.start[variable + 1]))) {
        if (components.componentOf[operand] === component) yield ` operand(${variable},${operand},${deciding}).`;
        else yield ` exit(${variable}) :- ${text.literal(operand, deciding === 1)}.`;
      }
      yield "\n";
    }
    for (let index = 1; index < sizes.length; index++) {
      yield `level(${component},${index},${signs[index]},${32 - Math.clz32(sizes[index])}).\n`;
    }
  }
}
