// CTL, LTL, CTL*, mCTL*, weighted CTL and CTL+Sync. The grammar finds flat chains of operands and operators;
// options.trees (a TreeBuilder, see tree-builder.ts) applies precedence.
// include: ../../formula/atom.rules.peggy
// start: One, File

{
  const trees = options.trees;
  const words = trees.words;
}

One = _ @Entry _ (";" _)?

File = _ @(@Entry Separator _)+

Separator = _ ";" / _ !. / LineEnd

LineEnd "a new line" = [ \t\r\u00a0]* Comment? "\n"

Entry = name:(@EntryName _)? body:Body { return { name: name ?? undefined, ...body }; }

EntryName "a name" = @(AtomQuoted / $(AtomLetter ([-.]? AtomLetter)*)) [ \t\u00a0]* ":" !":"

Body = chain:Chain { return { tree: trees.chain(chain), text: text() }; }

Chain = first:Operand rest:(_ @Infix _ @Operand)* { return { first, rest }; }

Operand = prefixes:(@Prefix _)* primary:Primary { return trees.prefixed(prefixes.flat(), primary); }

Primary
  = text:AtomComparison { return trees.atom(text, offset()); }
  / "(" _ chain:Chain _ ")" { return trees.bracketed(chain, "("); }
  / "[" _ chain:Chain _ "]" { return trees.bracketed(chain, "["); }
  / Word
  / !Run text:Name { return trees.name(text, offset()); }
  / !Run text:ModelAtom { return trees.atom(text, offset()); }

Name "a proposition" = $AtomReference

Word "a proposition"
  = (("true" / "TRUE" / "True" / "1") WordEnd / "⊤") { return trees.constant(true, offset()); }
  / (("false" / "FALSE" / "False" / "0") WordEnd / "⊥") { return trees.constant(false, offset()); }
  / word:$("present" / "tt" / "ff") WordEnd ![([] !{ return words.hasName(word); }
    { return word === "present" ? trees.present(offset()) : trees.constant(word === "tt", offset()); }

Prefix "a unary operator"
  = [!¬~] { return [{ kind: "not", at: offset() }]; }
  / letters:(Run / Sign) steps:(_ @Steps) { return trees.counted(letters, steps, offset()); }
  / letters:(Run / Sign) bound:(_ @Bound)? { return trees.run(letters, bound ?? undefined, offset()); }
  / word:Keyword &{ return words.isPrefix(word, offset() - word.length); } &OperandStart { return trees.prefixWord(word, offset()); }

Keyword = &[a-zA-Z] !AtomComparison @$[a-zA-Z]+ WordEnd

// In `O U p` and `not & q`, the first word is a name.
OperandStart = _ !(InfixToken _ OperandSign) OperandSign

OperandSign = AtomLetter / [([{"¬~□◻◇◊⋄○◯∀∃⊤⊥] / "!" !"=" / "<>" / "-" ![->]

InfixToken = ("UA" / "UE" / [URWVMST] / "xor" / "xnor" / "and" / "or" / "implies" / "iff" / "until") WordEnd

// Spot's X[2], F[0:2] and G[1:$].
Steps
  = "[" _ low:$[0-9]+ _ high:((":" / ".." / ",") _ @$([0-9]+ / "$")? _)? "]" &OperandStart
    { return { low: Number(low), high: high === null ? Number(low) : /\d/.test(high) ? Number(high) : Infinity }; }

// `X = 3` and `A.busy` speak of variables.
Run "a unary operator" = @$[AEXFG]+ WordEnd !([ \t\u00a0]* (AtomRelation / [+*] / "in" [ \t\u00a0]* "{"))

Sign
  = ("[]" / [□◻]) { return "G"; }
  / ("<>" / [◇◊⋄]) { return "F"; }
  / [○◯] { return "X"; }
  / "∀" { return "A"; }
  / "∃" { return "E"; }

Infix "a binary operator"
  = kind:Connective { return { kind, at: offset() }; }
  / !EntryName kind:$("UA" / "UE") !AtomLetter { return { kind, at: offset() }; }
  / !EntryName letter:[URWVM] !AtomLetter bound:(_ @Bound)?
    { return { kind: letter === "V" ? "R" : letter, at: offset(), bound: bound ?? undefined }; }
  / !EntryName word:$[a-zA-Z]+ WordEnd &{ return words.isInfix(word, offset() - word.length); } { return trees.infixWord(word, offset()); }

Connective
  = ("&&" / "&" / "/\\" / "∧") { return "and"; }
  / ("||" / "|" / "\\/" / "∨") { return "or"; }
  / ("<->" / "<=>" / [↔⇔]) { return "iff"; }
  / "xnor" WordEnd { return "xnor"; }
  / "-->" { error("expected -> for implication, or AG (p -> AF q) for \"p leads to q\""); }
  / ("->" / "=>" / [→⇒]) { return "implies"; }
  / ("xor" WordEnd / "⊕") { return "xor"; }

Bound
  = "[" _ relation:$("<=" / "≤" / "<" !">") _ limit:$([0-9]+ / "?")? _ close:"]"?
    { return trees.bound(relation, limit, close !== null, offset()); }

WordEnd = !("."? AtomLetter / "-" AtomLetter)

_ "space" = ([ \t\r\n\u00a0]+ / Comment)*

Comment = ("%" / "#" / "--" !">" / "//") [^\n]*
