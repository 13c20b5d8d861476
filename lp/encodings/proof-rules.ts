// A program that admits only the solution among the stable models, since a model must carry its own proof. Guessing a
// strategy follows Keinänen and Niemelä (2004), and ranks in binary follow Heljanko, Keinänen, Lange and Niemelä (2012).

// No rule joins more than two positive atoms: given three, gringo may begin with a product of quadratic size.
const STRATEGY = `
% Components in which mu and nu alternate may have several stable models. Only the solution has a proof, as follows.
%   variable(V,C,L,S)  V is in component C at level L (0 is innermost). Its sign S is 0 for mu and 1 for nu: the value
%                      that a cycle gives if V is outermost on it.
%   operand(V,W,X)     W is an operand of V in the same component, and decides V if its value is X.
%   exit(V)            an operand outside the component decides V.
%   value(V,X)         V is true (1) or false (0). It is guessed, must agree with V's atom, and stands for that atom's
%                      negation in the rules above.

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

#defined exit/1. #defined operand/3.
`;

const RANKS = `
% Nor may any other cycle be headed by a level L that gives the opposite value. Guess a rank of B bits for each variable
% at or inside L. No move raises it, and a move from L inwards lowers it.
size(C,L,S,N) :- variable(_,C,L,S), L > 0, N = #count { V : variable(V,C,L,S) }.
level(C,L,S,B) :- size(C,L,S,N), B = 1..30, 2**(B-1) <= N, N < 2**B.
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
`;

const REACHABILITY = `
% Nor may any other cycle be headed by a level L that gives the opposite value.
head(V,L) :- variable(V,_,L,S), L > 0, value(V,1-S).
enters(V,W,K) :- move(V,W), at(W,K).
reaches(V,L,W) :- head(V,L), enters(V,W,K), K < L.
reaches(V,L,X) :- reaches(V,L,W), enters(W,X,K), K <= L.
:- reaches(V,_,V).
`;

/** Whoever uses these gives `variable`, `operand` and `exit`, and ties `value` to its own atoms. */
export const PROOF_RULES = STRATEGY + RANKS;

/**
 * The same with no guess of ranks, so that clingo sees a wrong cycle at once. It grounds to a rule for each pair of an
 * outer variable and an operand.
 */
export const QUADRATIC_PROOF_RULES = STRATEGY + REACHABILITY;
