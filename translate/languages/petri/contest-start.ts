/**
 * Tells the contest's XML from a typed formula, which may also begin with "<".
 * It stands apart, so that asking loads no reader.
 */
export const CONTEST_START = /^\s*<(\?xml|!--|!DOCTYPE|(\w+:)?property-set[\s>/])/;

/** The properties' ids, by a glance that needs no net. For naming the queries that a limit has left unread. */
export function contestIds(text: string): string[] {
  const plain = CONTEST_START.test(text) ? text.replace(/<!--[^]*?-->/g, "") : "";
  return Array.from(plain.matchAll(/<(?:\w+:)?id>([^<]*)</g), (match) => match[1].trim());
}
