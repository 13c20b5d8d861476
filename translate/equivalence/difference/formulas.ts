/**
 * Hennessy-Milner logic with an until. `until` holds if tau steps through states with `stay` lead to a step with
 * `action` into `body`; for tau, that last step may be left out.
 */
export type Hml = HmlOperator & {
  readonly id: number;
  /** Its nodes when written as a tree, and those on its longest branch. */
  readonly size: number;
  readonly depth: number;
};

type HmlOperator =
  | { readonly kind: "atom"; readonly text: string }
  | { readonly kind: "not"; readonly body: Hml }
  | { readonly kind: "and"; readonly parts: readonly Hml[] }
  | { readonly kind: "diamond"; readonly action: number; readonly body: Hml }
  | { readonly kind: "until"; readonly stay: Hml; readonly action: number; readonly body: Hml };

export function isTrue(formula: Hml): boolean {
  return formula.kind === "and" && formula.parts.length === 0;
}

/** Makes each formula once. */
export class HmlTable {
  private readonly known = new Map<string, Hml>();

  atom(text: string): Hml {
    return this.make({ kind: "atom", text }, text, []);
  }

  not(body: Hml): Hml {
    return body.kind === "not" ? body.body : this.make({ kind: "not", body }, "", [body]);
  }

  and(given: readonly Hml[]): Hml {
    const parts = [...new Set(given)].sort((one, two) => one.size - two.size || one.id - two.id);
    return parts.length === 1 ? parts[0] : this.make({ kind: "and", parts }, "", parts);
  }

  or(parts: readonly Hml[]): Hml {
    return this.not(this.and(parts.map((part) => this.not(part))));
  }

  diamond(action: number, body: Hml): Hml {
    return this.make({ kind: "diamond", action, body }, action, [body]);
  }

  until(stay: Hml, action: number, body: Hml): Hml {
    return this.make({ kind: "until", stay, action, body }, action, [stay, body]);
  }

  private make(shape: HmlOperator, detail: string | number, parts: readonly Hml[]): Hml {
    const key = `${shape.kind} ${parts.map(({ id }) => id).join()} ${detail}`;
    let formula = this.known.get(key);
    if (!formula) {
      const size = parts.reduce((sum, part) => sum + part.size, 1);
      const depth = parts.reduce((most, part) => Math.max(most, part.depth), 0) + 1;
      formula = { ...shape, id: this.known.size, size, depth };
      this.known.set(key, formula);
    }
    return formula;
  }
}
