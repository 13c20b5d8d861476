// CCS as CAAL reads it.
{
  const joined = (kind, parts) => (parts.length === 1 ? parts[0] : { kind, parts });
}

Program = _ @(@Declaration _ ";" _)*

Declaration
  = "set" _ name:Constant _ "=" _ channels:Channels { return { kind: "set", name, channels }; }
  / ("agent" _)? name:Constant _ "=" _ body:Choice { return { kind: "process", name, body }; }

Choice = parts:Parallel|1.., _ "+" _| { return joined("choice", parts); }
Parallel = parts:Affixed|1.., _ "|" _| { return joined("parallel", parts); }
Affixed = prefixes:(@Action _ "." _)* core:Core postfixes:(_ @Postfix)* {
  return { kind: "affixed", prefixes, core, postfixes };
}

Action = output:"'"? channel:Channel { return { kind: "action", channel, isOutput: output !== null, weight: 0 }; }

Core
  = "(" _ @Choice _ ")"
  / "0" { return { kind: "nil" }; }
  / name:Constant { return { kind: "constant", name }; }

Postfix
  = "\\" _ channels:Channels { return { kind: "restrict", channels }; }
  / "\\" _ set:Constant { return { kind: "restrictBySet", set }; }
  / "[" _ pairs:Renamed|1.., _ "," _| _ "]" { return { kind: "rename", pairs }; }

Renamed = to:Channel _ "/" _ from:Channel { return { kind: "channel", from, to }; }
Channels = "{" _ @Channel|.., _ "," _| _ "}"

Constant "a name that begins with a capital" = text:$([A-Z] NamePart*) { return { text, at: offset() }; }
Channel "an action" = text:$([a-z] NamePart*) { return { text, at: offset() }; }
NamePart = [A-Za-z0-9?!_'#^-]

_ "a space" = ([ \t\r\n\u00a0] / "*" [^\n]*)*
