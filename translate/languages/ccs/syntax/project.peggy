// JSON in which every value keeps its offset, so that a fault inside a string is placed in the file.

Document = _ @Value _

Value = value:(Members / Items / Text / Other) { return { value, at: offset() }; }

Members = "{" _ members:(@Text _ ":" _ @Value)|.., _ "," _| _ "}" {
  const object = new Map();
  for (const [key, value] of members) {
    if (object.has(key)) throw options.source.error(`the key ${JSON.stringify(key)} is given twice`, value.at);
    object.set(key, value);
  }
  return object;
}
Items = "[" _ @Value|.., _ "," _| _ "]"

Text "a string" = '"' ([^"\\\0-\x1f]+ / "\\" (["\\/bfnrt] / "u" [0-9a-fA-F]|4|))* '"' { return JSON.parse(text()); }
Other "a value" = ("true" / "false" / "null" / "-"? [0-9]+ ("." [0-9]+)? ([eE] [+-]? [0-9]+)?) { return null; }

_ "a space" = [ \t\r\n]*
