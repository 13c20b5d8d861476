import fc from "fast-check";
import { Source } from "../../bes/base/source.js";
import { pathFormula } from "../../translate/logics/path/formula.js";
import { parsePath } from "../../translate/logics/path/parse.js";
import { arbitraryTest, fill } from "./nets.js";

const BOOLEAN = ["!#", "(# & #)", "(# | #)", "(# -> #)", "(# <-> #)"];
const LINEAR = ["F #", "G #", "(# U #)", "(# R #)", "(# W #)"];
const quantified = (paths: string[]) => paths.flatMap((path) => [`E ${path}`, `A ${path}`]);
const nested = (patterns: string[], depth: number): fc.Arbitrary<string> =>
  depth === 0 ? arbitraryTest() : fill([...patterns, "#", "#"], nested(patterns, depth - 1));

const simple = fill(quantified(LINEAR), arbitraryTest());
export const SHAPES = {
  "one operator": simple,
  "X and Boolean operators above one": fill(["EX #", "AX #", "AX EX #", "EX (p0 & AX #)", ...BOOLEAN], simple),
  "terminal components": fill(
    ["AG EF #", "EF AG #", "EF AG EF #", "AF AG EF #", "E[# U AG #]", "EG EF #"],
    arbitraryTest(),
  ),
  "single paths": fill(
    ["EF EG #", "EF (# & EG #)", "AG (# -> AF #)", "E[# U E[# U #]]", "AG AF #", "AF deadlock"],
    arbitraryTest(),
  ),
  "LTL without X": fill(quantified(LINEAR), nested([...LINEAR, ...BOOLEAN], 1)),
  LTL: nested([...LINEAR, ...BOOLEAN, "F (# | X #)", "X #", "X #", "X X #"], 3),
  CTL: nested([...quantified([...LINEAR, "X #", "F #", "G #"]), ...BOOLEAN], 3),
  "CTL without X": nested(quantified(LINEAR), 2),
  "CTL*": nested([...LINEAR, ...quantified(["#", "F #", "G #"]), ...BOOLEAN, "X #"], 3),
};

export const parsed = (text: string) => pathFormula(parsePath(new Source("", text)));
