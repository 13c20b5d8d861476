// mCRL2's data language. The including grammar defines `node`, `chain` and `placed`. Tokens take the space after them.
// Operators are only listed here; bind.ts gives them their precedence.

Specification = _ sections:(Section / ProcessSection)* { return sections.flat(); }

Section
  = "sort" End groups:(@SortDeclaration ";" _)+ { return groups.flat(); }
  / kind:$("cons" / "map") End groups:(@DeclaredNames ":" _ @Sort ";" _)+
    { return groups.flatMap(([names, sort]) => names.map((name) => ({ kind, name, sort }))); }
  / "act" End groups:(!SectionWord @NewVariable|1.., "," _| @(":" _ @ActionSorts)? ";" _)+
    { return groups.flatMap(([names, sorts]) => names.map((name) => ({ kind: "act", ...name, sorts: sorts ?? [] }))); }
  / variables:("var" End @(!SectionWord @Variables ";" _)+)? "eqn" End equations:Equation+
    { return [{ kind: "eqn", variables: (variables ?? []).flat(), equations }]; }

ProcessSection = ("proc" / "init" / "glob") End (!SectionWord (Letter+ / .) _)* { return []; }

SectionWord = ("sort" / "cons" / "map" / "var" / "eqn" / "act" / "proc" / "init" / "glob" / "form") !Letter

DeclaredNames = !SectionWord @Name|1.., "," _|

SortDeclaration
  = !SectionWord name:Name "=" _ sort:Sort { return [placed({ kind: "sort", name, sort })]; }
  / names:DeclaredNames { return names.map((name) => placed({ kind: "sort", name, sort: null })); }

Equation = !SectionWord first:Data second:("->" _ @Data)? "=" _ right:Data ";" _
  { return second ? { condition: first, left: second, right } : { condition: null, left: first, right }; }

Sort = domain:SortProduct range:("->" _ @Sort)? &{ return range || domain.length === 1; }
  { return range ? placed({ kind: "function", domain, range }) : domain[0]; }

ActionSorts = sort:Sort &";" { return [sort]; } / SortProduct

SortProduct = SimpleSort|1.., "#" _|

SimpleSort
  = "(" _ @Sort ")" _
  / "struct" End constructors:Constructor|1.., "|" _| { return placed({ kind: "struct", constructors }); }
  / name:$("List" / "F"? ("Set" / "Bag")) _ "(" _ element:Sort ")" _ { return placed({ kind: "container", name, element }); }
  / name:SortName { return placed({ kind: "name", name }); }

SortName "a sort" = Name

Constructor = name:Name fields:("(" _ @Field|1.., "," _| ")" _)? recogniser:("?" _ @Name)?
  { return { name, fields: fields ?? [], recogniser }; }

Field = projection:(@Name ":" _)? sort:Sort { return { projection, sort }; }

Variables = groups:(@NewVariable|1.., "," _| ":" _ @Sort)|1.., "," _|
  { return groups.flatMap(([variables, sort]) => variables.map((variable) => ({ ...variable, sort }))); }

DataExpression = _ @Data

NewVariable = name:Name { return placed({ name }); }

Quantifier = kind:QuantifierWord variables:Variables "." _ { return node(kind, [], { variables, role: "prefix" }); }

QuantifierWord "a quantifier" = @$("forall" / "exists") End / "∀" _ { return "forall"; } / "∃" _ { return "exists"; }

Data = head:DataOperand tail:(DataInfix DataOperand)* clauses:("whr" End @Assignment|1.., "," _| "end" End)*
  {
    const where = (body, clause) =>
      node("whr", [...clause.map(([, value]) => value), body], { variables: clause.map(([variable]) => variable) });
    return clauses.reduce(where, chain(head, tail));
  }

Assignment = @NewVariable "=" _ @Data

DataList = Data|1.., "," _|

DataInfix "an operator"
  = kind:("=>" / "||" / "&&") _ { return node(kind, [], { role: "infix" }); }
  / text:$("==" / "!=" / "<=" / ">=" / "|>" / "<|" / "++" / "-" !">" / [<>+*/.] / ("in" / "div" / "mod") !Letter) _
    { return node("operator", [], { text, role: "infix" }); }

DataOperand = DataPrefix* DataApplication

DataPrefix
  = DataSign
  / Quantifier
  / LambdaWord variables:Variables "." _ { return node("lambda", [], { variables, role: "prefix" }); }

DataSign "a data expression" = text:[!#-] _ { return node(text === "!" ? "!" : "operator", [], { text, role: "prefix" }); }

LambdaWord "a data expression" = "lambda" End

DataApplication = head:DataPrimary suffixes:DataSuffix*
  { return suffixes.reduce((callee, [kind, operands]) => node(kind, [callee, ...operands]), head); }

DataSuffix
  = "(" _ operands:DataList ")" _ { return ["apply", operands]; }
  / "[" _ key:Data "->" _ value:Data "]" _ { return ["update", [key, value]]; }

DataPrimary
  = DataWord
  / "(" _ @Data ")" _
  / "[" _ items:DataList? "]" _ { return node("list", items ?? []); }
  / "{" _ variable:NewVariable ":" _ sort:Sort "|" _ body:Data "}" _
    { return node("comprehension", [body], { variables: [{ ...variable, sort }] }); }
  / "{" _ ":" _ "}" _ { return node("bag", []); }
  / "{" _ items:(@Data @(":" _ @Data)?)|.., "," _| "}" _
    {
      if (items.every(([, count]) => !count)) return node("set", items.map(([item]) => item));
      if (items.some(([, count]) => !count)) error("expected a count after each element of the bag");
      return node("bag", items.flat());
    }

DataWord "a data expression"
  = kind:$("true" / "false") End { return node(kind, []); }
  / text:$("0" / [1-9] [0-9]*) End { return node("number", [], { text }); }
  / text:$([0-9] Letter+) _ { return node("name", [], { text }); }
  / text:Name { return node("name", [], { text }); }

Name "a name" = @$(([a-zA-Z_] / ![μν] [\p{L}] / [μν] Letter) Letter*) _

Letter = [a-zA-Z0-9_'] / &[^\0-\x7f] [\p{L}\p{N}\p{M}]

End = !Letter _

_ "space" = ([ \t\r\n\f\u00a0]+ / "%" [^\n]*)*
