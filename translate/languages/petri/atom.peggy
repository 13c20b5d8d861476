// An atom about a marking. `options.atoms` is the NetAtoms of atoms.ts, which gives names and sums their meaning.

{ const { atoms } = options; }

Atom
  = _ @(Fireable / Deadlock / Comparison / Marked) _

Fireable
  = ("fireable" / "is-fireable") _ "(" _ names:Name|1.., _ "," _| _ ")" { return atoms.fireable(names); }

Deadlock = "deadlock" _ !. { return atoms.deadlock(); }

Marked = name:Name _ !. { return atoms.marked(name); }

Comparison = !(Name _ !.) left:Sum _ relation:Relation _ right:Sum { return atoms.compare(left, relation, right); }

Relation "a comparison"
  = ("<=" / "≤") { return "<="; }
  / (">=" / "≥") { return ">="; }
  / ("!=" / "≠") { return "!="; }
  / ("==" / "=") { return "="; }
  / [<>]

Sum
  = first:Product rest:(_ @[+-] _ @Product)* {
      return [first, ...rest.map(([sign, sum]) => (sign === "-" ? atoms.negated(sum) : sum))].flat();
    }

Product = factors:Factor|1.., _ "*" _| { return factors.reduce((left, right) => atoms.multiply(left, right)); }

Factor "a place or a whole number"
  = "-" _ sum:Factor { return atoms.negated(sum); }
  / "(" _ @Sum _ ")"
  / digits:$[0-9]+ !Letter { return atoms.number(digits); }
  / name:Name { return atoms.tokens(name); }

// `a-b` is one name, unless the net has no such name but has `a`.
Name "a name"
  = '"' letters:("\\" @["\\] / [^"])* '"' { return letters.join(""); }
  / name:$(Word ("-" Word)+) &{ return atoms.knows(name) || !atoms.knows(name.split("-")[0]); } { return name; }
  / Word

Word = $(Letter / "[" [^\]]* "]")+

Letter = [\p{L}\p{N}\p{M}_'$#.]

_ "a space" = [ \t\r\n\u00a0]*
