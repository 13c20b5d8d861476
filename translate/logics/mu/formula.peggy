// mCRL2's modal formulas, with the additions of docs/mu-calculus.md.
// start: File, Specification, DataExpression, Definitions
// include: caal.rules.peggy
// include: ../data/syntax/data.rules.peggy
// include: ../../formula/atom.rules.peggy
{
  const source = options.source;
  const placed = (fields) => ({ source, at: offset(), ...fields });
  const node = (kind, operands, { text = "", variables = [], role } = {}) =>
    ({ source, at: offset(), kind, text, end: range().end, operands, variables, role, variable: undefined, free: [] });
  const chain = (head, tail) => {
    const operands = [head, tail].flat(4);
    return operands.length === 1 ? operands[0] : node("chain", operands);
  };
  const several = (kind, operands) => (operands.length === 1 ? operands[0] : node(kind, operands));
  const isBound = (word) => new RegExp(`(?:\\b(?:mu|nu)\\s|[μµν])\\s*${word}(?![\\w'])`).test(input);
  const bound = new Map();
  const isKeyword = (word) => {
    if (!bound.has(word)) bound.set(word, isBound(word));
    return !bound.get(word);
  };
  const anyStep = (kind, text) => node(kind, [node("true", [])], { text, role: "prefix" });
  const refuse = (what) => error(`not supported: ${what}`);
}

File
  = _ before:QuietSection* forms:(FormWord @Formula ";" _ @Section*)+
    { return { declarations: [before, forms.map(([, after]) => after)].flat(3), formulas: forms.map(([each]) => each) }; }
  / _ before:QuietSection* formula:Formula (";" _)? { return { declarations: before.flat(), formulas: [formula] }; }

QuietSection = &SectionWord @Section

FormWord "a formula" = "form" End

Formula = syntax:State { return { syntax, ...range() }; }

State = head:StateOperand tail:(StateInfix StateOperand)* Quantitative? { return chain(head, tail); }

StateInfix
  = Connective
  / Bar { return node("||", [], { role: "infix" }); }

Bar "an operator" = "|" _

Connective "an operator" = kind:ConnectiveSign _ { return node(kind, [], { role: "infix" }); }

ConnectiveSign
  = ("&&" / [&∧] / "and" !Letter) { return "&&"; }
  / ("||" / "∨" / "or" !Letter) { return "||"; }
  / ("=>" / "->" / [→⇒] / "implies" !Letter) { return "=>"; }

Quantitative "an operator" = [+*] { refuse("quantitative and probabilistic formulas cannot be checked"); }

StateOperand = StatePrefix* StatePrimary

StatePrefix
  = Negation
  / AnyStep
  / CaalPrefix
  / OpenBox regular:Regular "]" _ { return node("box", [regular], { role: "prefix" }); }
  / OpenDiamond regular:Regular CloseDiamond { return node("diamond", [regular], { role: "prefix" }); }
  / kind:FixpointWord !Constant variable:NewVariable parameters:("(" _ @Parameter|1.., "," _| ")" _)? "." _
    {
      const variables = [{ ...variable, isFixpoint: true }, ...(parameters ?? []).map(([each]) => each)];
      return node(kind, (parameters ?? []).map(([, first]) => first), { variables, role: "prefix" });
    }
  / &QuantifierWord @Quantifier

Parameter = variable:NewVariable ":" _ sort:Sort "=" _ first:Data { return [{ ...variable, sort }, first]; }

Negation "a formula" = ([!¬] / "not" End &StateStart &{ return isKeyword("not"); }) _
  { return node("!", [], { role: "prefix" }); }

AnyStep "a formula"
  = ("[" _ "]" / [□◻]) _ { return anyStep("box", "[]"); }
  / ("<" _ ">" / "⟨⟩" / [◇◊⋄]) _ { return anyStep("diamond", "<>"); }
  / word:$("AX" / "EX") End &StateStart &{ return isKeyword(word); } { return anyStep(word === "AX" ? "box" : "diamond", word); }

// A word is an operator only where an operand follows it. Elsewhere it is a name.
StateStart = !(Connective / "!=" / "<=" / "<" _ [0-9]) (Letter / [([<⟨!¬"{∀∃□◻◇◊⋄])

OpenBox "a formula" = "[" _

OpenDiamond "a formula" = [<⟨] _

CloseDiamond "\">\"" = [>⟩] _

OpenBracket "a formula" = "(" _

FixpointWord "a formula" = @$("mu" / "nu") End / [μµ] _ { return "mu"; } / "ν" _ { return "nu"; }

StatePrimary
  = Unsupported
  / Value
  / Comparison
  / OpenBracket @State ")" _
  / Constant
  / CaalConstant
  / !Reserved &Name @Call _
  / Proposition

Unsupported "a formula"
  = ("delay" / "yaled") End !AtomRelation ![.[] { refuse("time (delay, yaled) cannot be checked"); }
  / ("inf" / "sup" / "sum") End Variables { refuse("quantitative and probabilistic formulas cannot be checked"); }

Value = ValueWord operand:Data ")" _ { return node("val", [operand]); }

ValueWord "a formula" = "val" _ "(" _

Reserved = ("mu" / "nu" / "forall" / "exists") !Letter / ValueWord / [μµν∀∃]

Comparison "a formula" = !Reserved text:AtomComparison _ { return node("proposition", [], { text }); }

Constant "a formula"
  = kind:$("true" / "false") End !"(" { return node(kind, []); }
  // Where the model has such a name, vocabulary.ts tells whether it is a proposition.
  / word:$("tt" / "ff") End !"(" !{ return options.hasName?.(word); } { return node(word === "tt" ? "true" : "false", []); }

// A fixpoint variable, or a proposition of the same shape: bind.ts tells which.
Call = text:$Letter+ operands:(_ "(" _ @DataList ")")? !([.[($#] / "-" Letter)
  { return node("call", operands ?? [], { text }); }

Proposition "a formula" = !Reserved text:ModelAtom _ { return node("proposition", [], { text }); }

Regular = operands:Sequence|1.., "+" _| { return several("choice", operands); }

Sequence = operands:Repetition|1.., "." _| { return several("sequence", operands); }

Repetition = operand:Action signs:(@("*" / @"+" !(_ ActionStart)) _)*
  { return signs.length === 0 ? operand : node(signs.includes("*") ? "star" : "plus", [operand]); }

ActionStart = Letter / [(!¬"∀∃-]

// Brackets may hold a regular formula. That none stands under an action operator is checked later, without backtracking.
Action = head:ActionOperand tail:(Connective ActionOperand)* { return chain(head, tail); }

ActionOperand = ActionPrefix* (@ActionPrimary Time?)

ActionPrefix = ActionNegation / &QuantifierWord @Quantifier

ActionNegation "an action" = ([!¬] / "-" &(_ ActionStart) / "not" !(Letter / "(") _ !Connective &ActionStart) _ { return node("!", [], { role: "prefix" }); }

Time "an operator" = "@" { refuse("time (@) cannot be checked"); }

ActionPrimary
  = &ValueWord @Value
  / OpenAction @Regular ")" _
  / SimpleAction
  / !(QuantifierWord / ValueWord) operands:OneAction|1.., "|" !"|" _| { return node("multi-action", operands); }

OpenAction "an action" = "(" _

SimpleAction "an action"
  = kind:$("true" / "false") End { return node(kind, []); }
  / text:$("tt" / "ff") End !("(" / "|" !"|") { return node(text === "tt" ? "true" : "false", [], { text }); }
  / "-" _ { return node("true", []); }
  / text:AtomQuoted _ { return node("label", [], { text }); }

OneAction = text:ActionName operands:("(" _ @DataList ")" _)? { return node("action", operands ?? [], { text }); }

ActionName "an action" = @(CaalActionName / $Letter+) _
