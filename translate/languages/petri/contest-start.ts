/**
 * Tells the contest's XML from a typed formula, which may also begin with "<".
 * It stands apart, so that asking loads no XML parser.
 */
export const CONTEST_START = /^\s*<(\?xml|!--|!DOCTYPE|(\w+:)?property-set[\s>/])/;
