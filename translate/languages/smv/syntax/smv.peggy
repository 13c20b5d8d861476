// The input language of NuSMV 2.5. Every token takes the space after it. The trees are those of tree.ts.
// start: Program, Formulas, Atom

{{
import { arrange, arrangeUntil } from "./precedence.js";

const words = (text) => new Set(text.split(" "));
const SECTIONS = words(
  "MODULE VAR IVAR FROZENVAR DEFINE MDEFINE CONSTANTS ASSIGN INIT INVAR TRANS FAIRNESS JUSTICE COMPASSION ISA " +
    "SPEC CTLSPEC LTLSPEC INVARSPEC PSLSPEC COMPUTE PRED PREDICATES MIRROR",
);
const UNARY = words("EX AX EF AF EG AG X F G Y Z H O");
const BOUNDED = words("EBF ABF EBG ABG");
const WINDOWED = words("F G H O");
const INFIX = words("xor xnor mod union in U V S T");
const RESERVED = new Set([
  ...SECTIONS, ...UNARY, ...BOUNDED, ...INFIX,
  ...words("A E BU TRUE FALSE case esac init next process array of boolean"),
]);
const UNBOUNDED_TYPES = words("integer Integer real Real");
const WORD_TYPES = words("word Word unsigned signed");
const RELATIONS = new Map([["==", "="], ["≠", "!="], ["≤", "<="], ["≥", ">="]]);
const interval = (low, high, at) => ({ kind: "chain", operands: [low, high], operators: [{ symbol: "..", at }], at: low.at });
}}

{
  let depth = 0;
  const complaints = {
    fail(message, at) { throw options.source.error(message, at); },
    checkDepth(further, at) {
      if (depth + further <= options.maxNesting) return;
      complaints.fail(`this is nested more than ${options.maxNesting} levels deep; raise --max-nesting`, at);
    },
  };
  const refuse = (what) => complaints.fail(`${what} are not supported`, offset());
}

Program = _ @Module+
Formulas = _ @(Specification+ / formula:Formula (";" _)? { return [formula]; })
Atom = _ @Expression

Module
  = "MODULE" End at:Here name:Name parameters:("(" _ @Plain|.., "," _| ")" _)? sections:Section*
    { return { name, parameters: parameters ?? [], declarations: sections.flat(), at }; }

Section
  = &SectionKeyword @(
      role:("VAR" / "IVAR" / "FROZENVAR") End variables:Variable*
      { return variables.map((variable) => ({ ...variable, role })); }
    / ("DEFINE" / "MDEFINE") End @Define*
    / "ASSIGN" End @Assignment*
    / kind:("INIT" / "INVAR" / "TRANS") End body:Expression (";" _)? { return { kind, body }; }
    / ("FAIRNESS" / "JUSTICE") End body:Expression (";" _)? { return { kind: "justice", body }; }
    / "COMPASSION" End "(" _ pair:Expression|2, "," _| ")" _ (";" _)? { return { kind: "compassion", pair }; }
    / "CONSTANTS" End names:Name|.., "," _| ";" _ { return { kind: "constants", names }; }
    / "ISA" End at:Here module:Name { return { kind: "isa", module, at }; }
    / Specification
    / keyword:("PSLSPEC" / "COMPUTE") End (!SectionKeyword (Word / .) _)* { return { kind: "skipped", keyword, at: offset() }; }
    / keyword:("PREDICATES" / "PRED" / "MIRROR") End { refuse(`${keyword} declarations`); }
  )
  / NoSection
NoSection "a section such as VAR or ASSIGN" = !. .
SectionKeyword = word:Word &{ return SECTIONS.has(word); }

Variable
  = target:Reference ":" _ type:Type ";" _ { return { kind: "variable", target, type }; }
  / &Misnamed .
Misnamed "a name" = word:Word &{ return RESERVED.has(word) && word !== "TRUE" && word !== "FALSE"; } _ [:,}] { complaints.fail(`"${word}" is a reserved word; expected another name`, offset()); }

Type
  = "boolean" End { return { kind: "boolean" }; }
  / "array" End range:Range "of" End Deeper element:Type? Shallower &{ return element; }
    { return { kind: "array", range, element }; }
  / &Refused .
  / process:("process" End)? at:Here module:Name actuals:("(" _ @Expression|.., "," _| ")" _)? &";"
    { return { kind: "instance", module, actuals: actuals ?? [], process: process !== null, at }; }
  / values:Expression { return { kind: "values", values }; }
Range = &Refused . / Expression
Refused
  = word:Word &{ return WORD_TYPES.has(word); } _ ("[" / "word") { refuse("word types"); }
  / word:Word &{ return UNBOUNDED_TYPES.has(word); } _ ";"
    { complaints.fail(`the type ${word} is not supported; expected a finite type such as 0..7`, offset()); }

Define
  = target:Reference ":=" _ body:(ArrayValue / Expression) ";" _ { return { kind: "define", target, body }; }
  / &Misnamed .
ArrayValue
  = "[" _ Deeper operands:(ArrayValue / Expression)|.., "," _| Shallower "]" _
    { return { kind: "array", operands, at: offset() }; }

Assignment
  = left:(@("init" / "next") _ "(" _ @Reference ")" _ / target:Reference { return ["always", target]; })
    ":=" _ body:Expression ";" _
    { return { kind: "assign", moment: left[0], target: left[1], body }; }

Specification
  = keyword:("SPEC" / "CTLSPEC" / "LTLSPEC" / "INVARSPEC") End name:("NAME" End @$Reference ":=" _)? formula:Formula (";" _)?
    { return { ...formula, keyword, name: name?.trim() ?? null }; }
Formula = written:Written instance:("IN" End @Reference)? { return { kind: "specification", ...written, instance }; }
Written = body:Expression { return { body, text: text().replace(/\/--[^]*?--\/|--.*/g, " ").replace(/\s+/g, " ").trim() }; }

Expression = items:Items { return arrange(items, complaints); }
Items
  = Deeper first:Operand? rest:(&{ return first; } @Further)? Shallower &{ return first; }
    {
      const items = [first];
      for (const [infix, operand] of rest) {
        items.at(-1).infix = infix;
        items.push(operand);
      }
      return items;
    }
// A rule of its own: with calls after this loop, one long chain makes V8 deoptimise at every later expression.
Further = (@Infix @Operand)*
Deeper = &{ complaints.checkDepth(1, offset()); return ++depth; }
Shallower = &{ depth--; return true; }

Infix
  = symbol:InfixSymbol _ { return { symbol, at: offset() }; }
  / &InnerStart @(
      "?" _ inner:Expression ":" _ { return { symbol: "?", inner, at: offset() }; }
    / "BU" End inner:Bounds { return { symbol: "BU", inner, at: offset() }; }
  )
InnerStart = "?" / "BU"
InfixSymbol "an operator"
  = [&|+*/]
  / symbol:("==" / [≠≤≥]) &{ return options.foreignRelations; } { return RELATIONS.get(symbol); }
  / symbol:("<<" / ">>" / "::") { refuse(`word operators such as ${symbol}`); }
  / "->" / "<->" / "!=" / "<=" / ">=" / ".." / [=<>-]
  / @word:Word &{ return INFIX.has(word); }

Operand = prefixes:Prefix* primary:Primary { return { prefixes, primary }; }
Prefix "an expression"
  = symbol:[!-] _ { return { symbol, at: offset() }; }
  / &[A-Z] symbol:Word _ inner:(
      &{ return WINDOWED.has(symbol); } @Window
    / &{ return UNARY.has(symbol); }
    / &{ return BOUNDED.has(symbol); } @Bounds
  )
    { return { symbol, inner, at: offset() }; }
Bounds
  = low:Number at:Here ".." _ high:Number { return interval(low, high, at); }
Window = "[" _ low:Number at:Here "," _ high:Number "]" _ { return interval(low, high, at); }

// The look-ahead keeps the ways to start an expression out of messages, but not the faults inside one.
Primary = &PrimaryStart @Started / NoExpression
PrimaryStart = [({"0-9] / "+" [0-9] / word:Word &{ return !RESERVED.has(word) || /^(TRUE|FALSE|case|next|A|E)$/.test(word); }
NoExpression "an expression" = !. .
Started
  = "(" _ @Expression ")" _
  / "{" _ operands:(!Misnamed @Expression)|1.., "," _| "}" _ { return { kind: "set", operands, at: offset() }; }
  / Number
  / value:("TRUE" / "FALSE") End { return { kind: "boolean", value: value === "TRUE", at: offset() }; }
  / "case" End branches:(@Expression ":" _ @Expression ";" _)+ "esac" End
    { return { kind: "case", operands: branches.flat(), at: offset() }; }
  / symbol:[AE] _ "[" _ items:Items "]" _ { return arrangeUntil({ symbol, at: offset() }, items, complaints); }
  / symbol:Function operands:Expression|1.., "," _| ")" _ { return { kind: "apply", symbol, operands, at: offset() }; }
  / Reference
Function "an expression" = @word:Word &{ return word === "next" || !RESERVED.has(word); } _ "(" _

Reference = name:Name selectors:Selector* { return { kind: "reference", name, selectors, at: offset() }; }
Plain = name:Name { return { kind: "reference", name, selectors: [], at: offset() }; }
Selector
  = &[.[] @(
      "." !"." _ @(Name / @$[0-9]+ _)
    / "[" _ @Expression (":" { refuse("selections of a word's bits"); })? "]" _
  )

Number "a number"
  = "0" [us]? [bBoOdDhH] [0-9]* "_" { refuse("word constants"); }
  / [0-9]+ "." [0-9] { refuse("real numbers"); }
  / "+"? digits:$[0-9]+ _ { return { kind: "number", value: Number(digits), at: offset() }; }

Name "a name" = @word:Word &{ return !RESERVED.has(word); } _ / @$('"' [^"\n]* '"') _
// NuSMV reads `p->q` as `p- > q`, and then finds no `p-`.
Word = $([A-Za-z_] Letter*)
Letter = [A-Za-z0-9_$#] / "-" !">"
End = !Letter _
Here = "" { return offset(); }

_ "space"
  = ([ \t\r\n\f\u00a0]+ / "--" [^\n]* / "/--" (!"--/" .)* "--/" / Directive)*
Directive = "# " [0-9] [^\n]* / "#" " "* [a-z] { refuse("preprocessor directives"); }
