// CTL, LTL, CTL*, mCTL*, weighted CTL and CTL+Sync. The grammar finds flat chains of operands and operators;
// options.trees (a TreeBuilder, see tree-builder.ts) applies precedence.
// include: ../../formula/atom.rules.peggy
// start: One, File

{
  const trees = options.trees;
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
  / !Run text:ModelAtom { return trees.atom(text, offset()); }

Word "a proposition"
  = (("true" / "TRUE" / "True" / "1") WordEnd / "⊤") { return trees.constant(true, offset()); }
  / (("false" / "FALSE" / "False" / "0") WordEnd / "⊥") { return trees.constant(false, offset()); }
  / "present" WordEnd { return trees.present(offset()); }

Prefix "a unary operator"
  = [!¬~] { return [{ kind: "not", at: offset() }]; }
  / letters:(Run / Sign) bound:(_ @Bound)? { return trees.run(letters, bound ?? undefined, offset()); }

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
