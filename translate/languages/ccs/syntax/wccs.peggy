// Weighted CCS as WKTool reads it.
// include: wktool.rules.peggy
{
  const joined = (kind, parts) => (parts.length === 1 ? parts[0] : { kind, parts });
}

Program = _ @(@Definition _ ";" _)*

Definition = name:Name _ ":=" _ body:Choice { return { kind: "process", name, body }; }

Choice = parts:Parallel|1.., _ "+" _| { return joined("choice", parts); }
Parallel = parts:Affixed|1.., _ "|" _| { return joined("parallel", parts); }
Affixed = prefixes:(@Prefix _)* core:Core postfixes:(_ @Postfix)* {
  return { kind: "affixed", prefixes, core, postfixes };
}

Prefix
  = "<" _ channel:Name _ output:"!"? _ weight:("," _ @Weight _)? ">" _ "." {
    return { kind: "action", channel, isOutput: output !== null, weight: weight ?? 0 };
  }
  / name:Name _ ":" !"=" { return { kind: "proposition", name: name.text }; }

Core
  = "(" _ @Choice _ ")"
  / "0" { return { kind: "nil" }; }
  / name:Name { return { kind: "constant", name }; }

Postfix
  = "\\" _ "{" _ channels:Name|.., _ "," _| _ "}" { return { kind: "restrict", channels }; }
  / "[" _ pairs:Renamed|.., _ "," _| _ "]" { return { kind: "rename", pairs }; }

Renamed = from:Name _ arrow:("->" / "=>") _ to:Name {
  return { kind: arrow === "->" ? "channel" : "proposition", from, to };
}
