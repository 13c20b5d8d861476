import { ANY, BOOL, containerOf, familyOf, fits, INT, join, NAT, POS, REAL, type Type } from "./types.js";

/** From the operands' sorts, gives those of the parameters and then that of the result. Undefined if they do not fit. */
type TypeRule = (...operands: Type[]) => readonly Type[] | undefined;

const either =
  (...rules: TypeRule[]): TypeRule =>
  (...operands) =>
    rules.map((rule) => rule(...operands)).find(Boolean);

/** On numbers no wider than `widest`. An operand of an undeclared sort leaves the result open. */
const numeric =
  (result: (...operands: Type[]) => Type | undefined, widest = REAL): TypeRule =>
  (...operands) => {
    if (!operands.every((operand) => fits(operand, widest))) return undefined;
    const isOpen = operands.some(({ kind }) => kind === "undeclared");
    return [...operands, isOpen ? ANY : (result(...operands) as Type)];
  };

/** On two operands of one sort. */
const alike =
  (result: (common: Type) => Type | undefined): TypeRule =>
  (left, right) => {
    const common = join(left, right);
    const type = common && result(common);
    return type && [common, common, type];
  };

function elementOf(type: Type, ...families: string[]): Type | undefined {
  if (type.kind === "undeclared") return ANY;
  return type.kind === "container" && families.includes(familyOf(type) as string) ? type.element : undefined;
}

/** On a collection, and perhaps an item that joins its elements. */
function collection(
  given: Type,
  families: string[],
  item: Type,
  make: (whole: Type, element: Type) => Type[],
): Type[] | undefined {
  const own = elementOf(given, ...families);
  const element = own && join(own, item);
  return element && make(given.kind === "container" ? containerOf(given.container, element) : given, element);
}

const onList =
  (result: "whole" | "element"): TypeRule =>
  (list) =>
    collection(list, ["List"], ANY, (whole, element) => [whole, result === "whole" ? whole : element]);

const comparison = alike(() => BOOL);
const onSetsOrBags = alike((common) => elementOf(common, "Set", "Bag") && common);
const signed = (...operands: Type[]): Type => (operands.includes(REAL) ? REAL : INT);
const isNatural = (type: Type): boolean => fits(type, NAT);
const rounding = numeric(() => INT);
const conversions = [POS, NAT, INT, REAL].flatMap((from, _, all) =>
  all.filter((to) => to !== from).map((to) => [`${from.name}2${to.name}/1`, numeric(() => to)] as const),
);

/** mCRL2's standard functions, by name and number of operands. No result is wider than mCRL2 has it. */
export const STANDARD_FUNCTIONS: ReadonlyMap<string, TypeRule> = new Map<string, TypeRule>([
  ...["==", "!=", "<", "<=", ">", ">="].map((sign) => [`${sign}/2`, comparison] as const),
  ...conversions,
  ...Object.entries({
    "if/3": (condition, yes, no) => {
      const common = fits(condition, BOOL) ? join(yes, no) : undefined;
      return common && [BOOL, common, common, common];
    },
    "!/1": (operand) => (fits(operand, BOOL) ? [BOOL, BOOL] : elementOf(operand, "Set") && [operand, operand]),
    "min/2": alike((common) => common),
    "max/2": either(
      numeric((left, right) => (signed(left, right) === REAL ? REAL : fits(left, right) ? left : right)),
      alike((common) => common),
    ),
    "+/2": either(
      numeric((...both) => (both.every(isNatural) && both.includes(POS) ? POS : join(both[0], both[1]))),
      onSetsOrBags,
    ),
    "-/2": either(numeric(signed), onSetsOrBags),
    "*/2": either(numeric(join), onSetsOrBags),
    "//2": numeric(() => REAL),
    "-/1": numeric(signed),
    "div/2": numeric((left) => join(left, NAT), INT),
    "mod/2": numeric(() => NAT, INT),
    "exp/2": numeric((base, exponent) => (isNatural(exponent) ? base : REAL)),
    "abs/1": numeric((operand) => (operand === INT ? NAT : operand)),
    "succ/1": numeric((operand) => (isNatural(operand) ? POS : operand)),
    "pred/1": numeric((operand) => (operand === POS ? NAT : signed(operand))),
    "sqrt/1": numeric(() => NAT, INT),
    "floor/1": rounding,
    "ceil/1": rounding,
    "round/1": rounding,
    "in/2": (item, all) => collection(all, ["List", "Set", "Bag"], item, (whole, element) => [element, whole, BOOL]),
    "#/1": (all) => elementOf(all, "List", "Set", "Bag") && [all, NAT],
    "|>/2": (item, list) => collection(list, ["List"], item, (whole, element) => [element, whole, whole]),
    "<|/2": (list, item) => collection(list, ["List"], item, (whole, element) => [whole, element, whole]),
    "++/2": alike((common) => elementOf(common, "List") && common),
    "./2": (list, index) =>
      fits(index, INT) ? collection(list, ["List"], ANY, (whole, element) => [whole, index, element]) : undefined,
    "head/1": onList("element"),
    "rhead/1": onList("element"),
    "tail/1": onList("whole"),
    "rtail/1": onList("whole"),
    "pick/1": (all) => collection(all, ["Set", "Bag"], ANY, (whole, element) => [whole, element]),
    "count/2": (item, bag) => collection(bag, ["Bag"], item, (whole, element) => [element, whole, NAT]),
    "Set2Bag/1": (set) => collection(set, ["Set"], ANY, (whole, element) => [whole, containerOf("Bag", element)]),
    "Bag2Set/1": (bag) => collection(bag, ["Bag"], ANY, (whole, element) => [whole, containerOf("Set", element)]),
  } satisfies Record<string, TypeRule>),
]);
