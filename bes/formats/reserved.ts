/** The words that mCRL2 reserves. */
export const RESERVED: ReadonlySet<string> = new Set(
  `sort cons map var eqn act proc init glob pbes pres form nil struct Bool Pos Nat Int Real List Set Bag FSet FBag true
  false if div mod in lambda forall exists whr end mu nu val delta tau sum dist block allow hide rename comm delay yaled
  inf sup condeq condsm eqinf eqninf`.split(/\s+/),
);
