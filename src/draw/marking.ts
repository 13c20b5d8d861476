/**
 * The marked places of a Petri net's state, whose name repeats its facts: `{p=1,q=2}` gives `p = 1` and `q = 2`.
 * Undefined for any other state.
 */
export function markedPlaces(name: string, facts: readonly string[]): string[] | undefined {
  if (!name.startsWith("{") || facts.length === 0) return undefined;
  const marked = facts.filter((fact) => !fact.endsWith(" = 0"));
  const squeezed = (text: string): string => text.replace(/[ "\\]/g, "");
  return squeezed(`{${marked.join(",")}}`) === squeezed(name) ? marked : undefined;
}
