// What CAAL's formulas add, where options.caal is set. formula.peggy includes these rules.

// Definitions, and at most one formula among them. Without it, the first definition is asked.
Definitions = _ items:(Definition / Formula)|1.., ";" _| (";" _)?
  { return { definitions: items.filter(({ body }) => body), formulas: items.filter(({ syntax }) => syntax) }; }

Definition = name:DefinedName kind:("max"i { return "nu"; } / "min"i { return "mu"; }) _ "=" _ body:State
  { return placed({ name, kind, body }); }

DefinedName "a formula" = @$([A-Z] (Letter / [#-])*) _

Caal = &{ return options.caal; }

CaalConstant = Caal letter:[TF] !(Letter / [#-] Letter) &{ return isKeyword(letter); } _
  { return node(letter === "T" ? "true" : "false", []); }

CaalPrefix "a formula"
  = Caal "[" _ "[" _ actions:WeakActions "]" _ "]" _ { return node("box", [actions], { role: "prefix" }); }
  / Caal "<" _ "<" _ actions:WeakActions ">" _ ">" _ { return node("diamond", [actions], { role: "prefix" }); }
  / Caal "[" _ actions:CaalAction|2.., "," _| "]" _ { return node("box", [node("||", actions)], { role: "prefix" }); }
  / Caal "<" _ actions:CaalAction|2.., "," _| ">" _ { return node("diamond", [node("||", actions)], { role: "prefix" }); }

// A weak step is the action with any silent steps round it. A weak tau may be no step at all.
WeakActions = actions:("-" _ { return [node("true", [])]; } / CaalAction|1.., "," _|)
  {
    const silence = () => node("star", [node("multi-action", [node("action", [], { text: "tau" })])]);
    const visible = actions.filter(({ operands }) => operands[0]?.text !== "tau");
    const around = visible.length > 0 ? [node("sequence", [silence(), several("||", visible), silence()])] : [];
    const mayStay = visible.length < actions.length || actions[0].kind === "true";
    return several("choice", mayStay ? [silence(), ...around] : around);
  }

CaalAction = !(("true" / "false") End) text:ActionName { return node("multi-action", [node("action", [], { text })]); }

CaalActionName = Caal @$(Letter (Letter / [?!#^] / "-" !">")*)
