// Weighted Kripke structures as WKTool reads them: a subset of Graphviz.
// include: wktool.rules.peggy

Graph = _ "digraph" _ (Name _)? "{" _ @(@Statement _ ";" _)* "}" _

Statement
  = from:Name _ "->" _ to:Name Open weight:Weight Close { return { kind: "step", from, to, weight }; }
  / id:Name Open name:Name _ "{" _ propositions:Name|.., _ "," _| _ "}" Close {
    return { kind: "state", id, name, propositions };
  }

Open = _ "[" _ "label" _ "=" _ '"' _
Close = _ '"' _ "]"
