// The extent of an atom in a formula of any logic. The model reads the text that ModelAtom gives.
// Self-contained: every other rule's name begins with "Atom". No rule consumes trailing space.

ModelAtom "a proposition"
  = AtomComparison
  / AtomQuoted
  / "{" text:$AtomInside "}" { return text.trim(); }
  / $AtomReference

// Try this before a bracketed formula: `(a + 1) mod 3 != b` begins like one. It fails in one pass over the brackets.
AtomComparison "a proposition"
  = $(AtomSum AtomSpace (AtomRelation / "in" !AtomLetter) AtomSpace AtomSum)

AtomRelation = "==" !">" / "!=" / "<=" !">" / ">=" / "=" !">" / "<" !(">" / "->" / "=>") / ">" / [≤≥≠]

AtomSum = AtomFactor (AtomSpace AtomOperator AtomSpace AtomFactor)*

AtomOperator = "-" ![->] / "/" !"/" / [+*] / ".." / "::" / "<<" / ">>" / ("mod" / "union") !AtomLetter

AtomFactor
  = ("-" AtomSpace)?
    ([0-9] AtomLetter* ("." [0-9]+)? / AtomReference / AtomQuoted / "(" AtomInside ")" / "{" AtomInside "}")

AtomReference = AtomName ("." AtomLetter+ AtomNameRest / "[" AtomInside "]" / "(" AtomInside ")")*

AtomName = [\p{L}_] AtomNameRest

AtomNameRest = (AtomLetter / "-" AtomLetter)*

AtomLetter = [a-zA-Z0-9_'$#] / [\p{L}\p{N}\p{M}]

AtomQuoted = '"' letters:("\\" @["\\] / [^"\n])* '"' { return letters.join(""); }

// Any text in which brackets pair up.
AtomInside = ([^()[\]{}"]+ / AtomQuoted / "(" AtomInside ")" / "[" AtomInside "]" / "{" AtomInside "}")*

AtomSpace = [ \t\r\n\u00a0]*
