// WKTool's formulas. A temporal operator reaches as far right as it can; && and || bind alike and group to the right.
// start: Query, Test
{
  const { source } = options;
  const TRUE = { kind: "constant", value: true };
  const not = (operand) => ({ kind: "not", operand });
  const chain = (first, rest) =>
    rest.length === 0
      ? first
      : { kind: "chain", operands: [first, ...rest.map((each) => each[1])], operators: rest.map((each) => each[0]) };
  const bare = new WeakSet();

  function quantified(quantifier, path, bound, at) {
    const place = source.place(at);
    return { kind: quantifier, place, operand: { ...path, place, ...(bound === null ? {} : { bound }) } };
  }

  function noteReach(operand, at) {
    if (bare.has(operand)) options.onWideReach?.(at);
  }

  /** The end of the bracket that opens at each offset, so that arithmetic is tried only where it can succeed. */
  const closing = new Map();
  const open = [];
  for (const { 0: sign, index } of input.matchAll(/#.*|[()]/g)) {
    if (sign === "(") open.push(index);
    else if (sign === ")") closing.set(open.pop(), index + 1);
  }
  const ARITHMETIC = /(?:\s|#.*\n)*(?:[-+*\/^<>]|[=!]=)/y;
  function mayBeArithmetic(at) {
    if (input[at] !== "(") return true;
    ARITHMETIC.lastIndex = closing.get(at) ?? input.length;
    return ARITHMETIC.test(input);
  }
}

Query = _ @Formula _

Test = _ @Comparison _

Formula = first:Negated rest:(_ @Connective _ @Negated)* {
  if (rest.length === 0) return first;
  const operands = [first, ...rest.map((each) => each[1])];
  const mixed = rest.findIndex(([{ kind }], index) => kind === "or" && rest[index - 1]?.[0].kind === "and");
  if (mixed >= 0) options.onMixed?.(offset());
  const tree = rest.reduceRight((right, [connective], index) => ({ ...connective, left: operands[index], right }), operands.at(-1));
  bare.add(tree);
  return tree;
}

Connective = sign:("&&" / "||") { return { kind: sign === "&&" ? "and" : "or", place: source.place(offset()) }; }

Negated = signs:("!" _)* operand:Temporal { return signs.length % 2 === 1 ? not(operand) : operand; }

Temporal
  = quantifier:[EA] kind:[XFG] !NamePart _ bound:Bound? _ operand:Formula {
    noteReach(operand, offset());
    return quantified(quantifier, { kind, operand }, bound, offset());
  }
  / quantifier:[EA] !NamePart _ left:Formula _ kind:Until !NamePart _ bound:Bound? _ right:Formula {
    return quantified(quantifier, { kind, left, right }, bound, offset());
  }
  / Simple

Until "U or W" = [UW]

Bound
  = "[" _ "<=" _ @(Weight / "?") _ "]"
  / "[" _ "<" _ bound:Weight _ "]" { return bound - 1; }
  / "[" _ ">" "="? _ Weight _ "]" {
    options.onLowerBound(offset());
    return 0;
  }

Simple
  = ("true" / "True" / "TRUE") !NamePart { return TRUE; }
  / ("false" / "False" / "FALSE") !NamePart { return { kind: "constant", value: false }; }
  / &{ return mayBeArithmetic(offset()); } Comparison {
    return { kind: "atom", text: text().replace(/(\s|#.*)+/g, " "), place: source.place(offset()) };
  }
  / "(" _ inner:Formula _ ")" { bare.delete(inner); return inner; }
  / !Reserved name:Name { return { kind: "atom", text: name.text, place: source.place(offset()) }; }

// Words that mean something else in the standard syntax, which then gets its turn.
Reserved = ([EA] [XFG]? / "tt" / "ff" / "present") !NamePart &{ return !options.isProposition?.(text()); }

Comparison = left:Sum _ relation:Relation _ right:Sum { return chain(left, [[relation, right]]); }
Relation "a comparison" = "<=" / ">=" / "==" / "!=" / "<" / ">" / "=" { return "=="; }
Sum = first:Product rest:(_ @Plus _ @Product)* { return chain(first, rest); }
Product = first:Signed rest:(_ @Times _ @Signed)* { return chain(first, rest); }
Signed = "-" _ operand:Power { return { kind: "minus", operand }; } / Power
Power = first:Operand rest:(_ @Raise _ @Operand)|0..1| { return chain(first, rest); }
Plus "arithmetic" = [+-]
Times "arithmetic" = [*/]
Raise "arithmetic" = "^"
Operand
  = name:Name { return { kind: "name", name: name.text }; }
  / value:Weight { return { kind: "number", value }; }
  / "(" _ @Sum _ ")"

Name "a name" = text:$([A-Za-z] NamePart*) { return { text, at: offset() }; }
NamePart = [A-Za-z0-9_]

Weight = digits:Digits {
  if (!Number.isSafeInteger(Number(digits))) throw options.source.error("expected a number below 2^53", offset());
  return Number(digits);
}
Digits "a whole number" = $[0-9]+

_ "a space" = ([ \t\r\n\u00a0] / "#" [^\n]*)*
