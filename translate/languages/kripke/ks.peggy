// A model for typing by hand. The statements' types are in ks.ts.

File
  = _ first:Statement? _ rest:(Separator _ @Statement? _)* { return [first, ...rest].filter(Boolean); }

Separator "the end of the line"
  = "\n" / ";"

Statement
  = ("initial" / "init") !NameCharacter _ states:States { return { kind: "initial", states }; }
  / states:States _ rest:(Facts / Path)? { return { kind: "facts", propositions: [], ...rest, states }; }

Facts
  = ":" _ propositions:Proposition|.., _ ("," _)?| { return { propositions }; }

Path
  = hops:Hop|1.., _| { return { kind: "path", hops }; }

Hop
  = label:Arrow _ targets:States { return { ...label, targets }; }

Arrow
  = Tip { return { action: "", weight: 0 }; }
  / Shaft _ action:Action? _ weight:Weight? _ Tip { return { action: action ?? "", weight: weight ?? 0 }; }

Shaft "an arrow"
  = "-"+

Tip '"->"'
  = "-"+ ">" / "→"

Weight
  = "[" _ @Number _ "]"

Number "a weight"
  = [0-9]+ {
      if (!Number.isSafeInteger(Number(text()))) error("this weight is too large; expected one below 2^53");
      return Number(text());
    }

Action
  = Quoted
  / $(ActionPart|1.., _ "|" _|)

ActionPart "an action"
  = Word Arguments?

Arguments
  = "(" ([^()\n] / Arguments)* ")"

States
  = State|1.., _ "," _|

State
  = name:(StateWord / Quoted) { return { name, offset: offset() }; }

StateWord "a state"
  = Word

Proposition
  = PropositionWord / Quoted

PropositionWord "a proposition"
  = Word

Word
  = $NameCharacter+

NameCharacter
  = [\p{L}\p{N}\p{M}_.']

Quoted
  = Quote characters:QuotedCharacter* ClosingQuote { return characters.join(""); }

Quote "a quoted name"
  = '"'

ClosingQuote "a closing quote"
  = '"'

QuotedCharacter "more text"
  = "\\" @["\\] / [^"\n]

_ "space"
  = [ \t\u00a0]* (("#" / "%" / "//") [^\n]*)?
