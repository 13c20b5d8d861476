import { components } from "../../bes/analysis/components.js";
import { Budget } from "../../bes/base/budget.js";
import { printable } from "../../bes/base/printable.js";
import { OR, type Problem } from "../../bes/system.js";
import { PROOF_RULES } from "./proof-rules.js";

const ENCODING = `\
% A Boolean equation system as facts, under rules that are the same for every system. Run it with: clingo FILE
% It is always satisfiable, and an answer set shows "holds" exactly if the verdict is true. That stays so if facts become
% choices, as long as each variable keeps one priority and one operator.
%   priority(V,P)   Even is nu, odd is mu, and a higher priority is further out.
%   or(V), and(V)   V is the disjunction, or the conjunction, of its operands.
%   depends(V,W)    W is an operand of V.
%   component(V,C)  Strongly connected components, numbered from the bottom. They only save time.
%   init(V)         The verdict is the value of V.

holds :- value(V,1) : init(V).
#show holds/0.

% atom(V) says that a mu-variable (sign 0) is true, or that a nu-variable (sign 1) is false.
sign(V,1-P\\2) :- priority(V,P).
deciding(V,1) :- or(V).
deciding(V,0) :- and(V).
alike(V,W) :- depends(V,W), sign(V,S), sign(W,S).
helps(V,W) :- alike(V,W), atom(W).
helps(V,W) :- depends(V,W), sign(W,S), value(W,S), not alike(V,W).
atom(V) :- helps(V,_), sign(V,S), deciding(V,1-S).
atom(V) :- sign(V,S), deciding(V,S), helps(V,W) : depends(V,W).

value(V,1-S) :- sign(V,S), atom(V), not alternates(V).
value(V,S) :- sign(V,S), not atom(V), not alternates(V).
:- sign(V,S), value(V,S), atom(V).
:- sign(V,S), value(V,1-S), not atom(V).

% If the components no longer fit the system, it is taken as one.
unfit :- depends(V,W), component(V,C), component(W,D), C < D.
unfit :- priority(V,_), not component(V,_).
in(V,C) :- component(V,C), not unfit.
in(V,0) :- priority(V,_), unfit.

% A level is a run of priorities of one sign within a component.
used(C,P) :- in(V,C), priority(V,P).
turns(C,P) :- used(C,P), used(C,Q), Q < P, (P-Q)\\2 = 1, #false : used(C,R), Q < R, R < P.
levelOf(C,P,L) :- used(C,P), L = #count { Q : turns(C,Q), Q <= P }.
alternates(V) :- in(V,C), turns(C,_).
variable(V,C,L,1-P\\2) :- alternates(V), in(V,C), priority(V,P), levelOf(C,P,L).
together(V,W) :- depends(V,W), in(V,C), in(W,C).
operand(V,W,X) :- together(V,W), alternates(V), deciding(V,X).
exit(V) :- depends(V,W), alternates(V), deciding(V,X), value(W,X), not together(V,W).

#defined or/1. #defined and/1. #defined depends/2. #defined component/2.
`;

/** The system as facts, under a fixed encoding. Variables go by their numbers, and names stand in comments. */
export function* writeNonground({ system, root, naming }: Problem, budget = new Budget()): Iterable<string> {
  const { size, start, targets, operators, priorities } = system;
  const { componentOf } = components(system, budget);
  yield ENCODING;
  yield PROOF_RULES;
  yield `\n% The system\ninit(${root}).\n`;
  for (let variable = 0; variable < size; variable++) {
    yield `\n% ${printable(naming.name(variable))}\npriority(${variable},${priorities[variable]}).\n`;
    yield `${operators[variable] === OR ? "or" : "and"}(${variable}).\ncomponent(${variable},${componentOf[variable]}).\n`;
    for (const operand of new Set(targets.subarray(start[variable], start[variable + 1]))) {
      yield `depends(${variable},${operand}).\n`;
    }
  }
}
