import { IntList } from "../../../../bes/base/int-list.js";
import type { PackedTrees } from "./packed.js";
import type { Declaration, Reference, TypeSyntax } from "./tree.js";

/** A variable's row holds its role, and an assignment's its moment. */
const FORMS = ["define", "init", "next", "always", "VAR", "IVAR", "FROZENVAR", "other"] as const;
const [FORM, TARGET, DETAIL, ROW] = [0, 1, 2, 3];

/** The declarations of a text, in order. Those that a file may have millions of are kept as three numbers each. */
export class Declarations {
  /** DETAIL is the node of the body, or the index in `types` or `others`. */
  private readonly rows = new IntList();
  private readonly types: TypeSyntax[] = [];
  private readonly others: Declaration[] = [];

  constructor(readonly trees: PackedTrees) {}

  get length(): number {
    return this.rows.length / ROW;
  }

  push(declaration: Declaration): void {
    if (declaration.kind === "define") this.pushRow("define", declaration.target.node, declaration.body.node);
    else if (declaration.kind === "assign")
      this.pushRow(declaration.moment, declaration.target.node, declaration.body.node);
    else if (declaration.kind === "variable")
      this.pushRow(declaration.role, declaration.target.node, this.types.push(declaration.type) - 1);
    else this.pushRow("other", 0, this.others.push(declaration) - 1);
  }

  at(index: number): Declaration {
    const { trees } = this;
    const { items } = this.rows;
    const form = FORMS[items[ROW * index + FORM]];
    const detail = items[ROW * index + DETAIL];
    if (form === "other") return this.others[detail];
    const target = trees.expression(items[ROW * index + TARGET]) as Reference;
    if (form === "define") return { kind: "define", target, body: trees.expression(detail) };
    if (form === "init" || form === "next" || form === "always")
      return { kind: "assign", moment: form, target, body: trees.expression(detail) };
    return { kind: "variable", role: form, target, type: this.types[detail] };
  }

  private pushRow(form: (typeof FORMS)[number], target: number, detail: number): void {
    this.rows.push(FORMS.indexOf(form));
    this.rows.push(target);
    this.rows.push(detail);
  }
}
