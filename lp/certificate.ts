// Rules that admit only the solution among the stable models, by making the model carry its own proof. Guessing a
// strategy follows Keinänen and Niemelä (2004), and ranks in binary follow Heljanko, Keinänen, Lange and Niemelä (2012).
import type { Budget } from "../bes/support/budget.js";
import { OR, type EquationSystem } from "../bes/system.js";
import { findLevels } from "./levels.js";
import type { RuleText } from "./rule-text.js";
import { isLeast } from "./rules.js";

const EXPLANATION = `
% Components in which mu and nu alternate may have several stable models. Only the solution has a proof, as follows.
%   variable(V,C,L,S,O)  V is in component C at level L (0 is innermost). S is 0 for mu and 1 for nu, the value that
%                        a cycle gives if V is outermost on it. One operand of value O decides V: 1 for or, 0 for and.
%   level(C,L,S,B)       level L of C has sign S, and its size fits in B bits.
%   operand(V,W)         W is an operand of V in the same component; exit(V,X): one outside it has the value X = O.
%   value(V,X)           V is true (1) or false (0).
`;

const RULES = `
value(V,0) :- variable(V,_,_,_,_), not value(V,1).

% Guess a strategy: where one operand decides the value, move to one such. Elsewhere every move is possible.
1 { move(V,W) : operand(V,W), value(W,O) } 1 :- variable(V,_,_,_,O), value(V,O), not exit(V,O).
move(V,W) :- variable(V,_,_,_,O), value(V,1-O), operand(V,W).

% No cycle may lie wholly among true mu-variables, or among false nu-variables.
#edge (V,W) : move(V,W), variable(V,_,_,S,_), variable(W,_,_,S,_), value(V,1-S).

% Nor may any other cycle be headed by a level L that gives the opposite value. Guess a rank for each variable at or
% inside L. No move raises it, and a move from L inwards lowers it.
ranked(V,L,B) :- variable(V,C,K,_,_), level(C,L,S,B), K <= L, value(V,1-S).
{ bit(V,L,0..B-1) } :- ranked(V,L,B).

% tied(V,W,L,I): from bit I upwards, the rank of V is not above that of W.
tied(V,W,L,B) :- move(V,W), ranked(V,L,B), ranked(W,L,B).
tied(V,W,L,I-1) :- tied(V,W,L,I), I > 0, not bit(V,L,I-1).
tied(V,W,L,I-1) :- tied(V,W,L,I), I > 0, bit(W,L,I-1).
:- tied(V,W,L,I), I > 0, not bit(V,L,I-1), bit(W,L,I-1).
:- tied(V,W,L,0), variable(V,_,L,_,_), variable(W,_,K,_,_), K < L.

#defined exit/2.
`;

/** Nothing for an alternation-free system. Otherwise O(edges) lines, which ground to O(edges × levels × log size). */
export function* writeCertificate(system: EquationSystem, text: RuleText, budget: Budget): Iterable<string> {
  const { components, depth, level } = findLevels(system, budget);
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
      yield `variable(${variable},${component},${level[variable]},${sign},${deciding}). `;
      yield `value(${variable},1) :- ${text.literal(variable, true)}.`;
      for (const operand of new Set(system.targets.subarray(system.start[variable], system.start[variable + 1]))) {
        if (components.componentOf[operand] === component) yield ` operand(${variable},${operand}).`;
        else yield ` exit(${variable},${deciding}) :- ${text.literal(operand, deciding === 1)}.`;
      }
      yield "\n";
    }
    for (let index = 1; index < sizes.length; index++) {
      yield `level(${component},${index},${signs[index]},${32 - Math.clz32(sizes[index])}).\n`;
    }
  }
}
