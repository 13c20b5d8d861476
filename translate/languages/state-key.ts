import { InputError } from "../../bes/base/errors.js";

export function needsKey(cause: string): InputError {
  return new InputError(`${cause}, so states cannot be told apart; give defineModel a key(state) that returns a text`);
}

/**
 * Writes a state so that different states get different texts. For plain data that is its JSON. What JSON would drop
 * or merge is spelt out, or else refused.
 */
export class StateKeys {
  /** What stands before the fields of each class's instances. For the first class, as for plain objects, nothing does. */
  private readonly tags = new Map<object, string>();

  of(state: unknown): string {
    try {
      return typeof state === "string" ? state : this.write(state);
    } catch (error) {
      throw error instanceof RangeError ? needsKey("a state is cyclic or too deeply nested") : error;
    }
  }

  private write(value: unknown): string {
    if (typeof value === "string") return JSON.stringify(value);
    if (typeof value === "bigint") return `${value}n`;
    if (typeof value === "function" || typeof value === "symbol") throw needsKey(`a state holds a ${typeof value}`);
    if (typeof value !== "object" || value === null) return String(value);
    if ("toJSON" in value && typeof value.toJSON === "function") return this.write(value.toJSON());
    if (Array.isArray(value)) return `[${Array.from(value, (item) => this.write(item)).join()}]`;
    if (value instanceof Set)
      return `Set{${Array.from(value, (item) => this.write(item))
        .sort()
        .join()}}`;
    if (value instanceof Map)
      return `Map{${Array.from(value, ([key, item]) => `${this.write(key)}:${this.write(item)}`)
        .sort()
        .join()}}`;
    let fields = "";
    for (const [key, item] of Object.entries(value))
      if (item !== undefined) fields += `${fields && ","}${JSON.stringify(key)}:${this.write(item)}`;
    return `${this.tagOf(value)}{${fields}}`;
  }

  private tagOf(value: object): string {
    const prototype = Object.getPrototypeOf(value) as object | null;
    if (prototype === null || prototype === Object.prototype) return "";
    let tag = this.tags.get(prototype);
    if (tag !== undefined) return tag;
    const { name } = prototype.constructor;
    // Methods without any field must read state that lies elsewhere.
    let isHidden =
      Object.keys(value).length === 0 && Reflect.ownKeys(prototype).length > 1 && !ArrayBuffer.isView(value);
    for (let each: object | null = prototype; each; each = Object.getPrototypeOf(each) as object | null)
      isHidden ||= /\.#[\p{L}_$]/u.test(String(each.constructor));
    if (isHidden) throw needsKey(`a state holds a ${name}, whose fields are private`);
    tag =
      this.tags.size === 0
        ? ""
        : [...this.tags.values()].includes(name)
          ? `${name}#${this.tags.size}`
          : name || "class";
    this.tags.set(prototype, tag);
    return tag;
  }
}
