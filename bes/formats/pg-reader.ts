import type { Budget } from "../base/budget.js";
import { InputError } from "../base/errors.js";
import type { Input } from "../base/input.js";
import { IntList, NONE, sharedIfLong, withCapacity } from "../base/int-list.js";
import type { Naming, Problem } from "../system.js";
import { BytePool } from "./scanning/byte-table.js";
import { digitCount, digitsValue } from "./scanning/digits.js";
import { Ids, LARGEST_INT } from "./scanning/ids.js";
import { Runs } from "./scanning/runs.js";
import { COMMA, END, LINE_FEED, QUOTE, SEMICOLON, Scanner, isDigit, placedLater } from "./scanning/scanner.js";

/** `0 0 0 0;` */
const SHORTEST_VERTEX = 8;

export interface GameSettings {
  /** For work that asks no question of one vertex: a game without vertex 0 or a `start` line gets the root NONE. */
  readonly mayLackStart?: boolean;
  /** The lowest priority seen infinitely often decides. */
  readonly minParity?: boolean;
}

/** A fault in the ids, found once all vertices are known. */
interface Fault {
  readonly kind: "start" | "successor" | "repeat";
  readonly id: number;
  readonly message: string;
}

/** Keeps vertices in the order of the file. A vertex's owner is its operator. */
class PgReader extends Scanner {
  readonly ids = new Ids();
  /** The vertices' ids, left out for as long as they are 0, 1, 2, … */
  vertices?: IntList;
  count = 0;
  owners = new Uint8Array(16);
  priorities = new Int32Array(16);
  start: Int32Array = new Int32Array(17);
  targets = new IntList();
  /** By position in the file; left out if no vertex has one. */
  labels?: BytePool;
  startId?: number;
  private hasHeader = false;
  private metFaultyId = false;

  /** Given a fault, the reader stops at its place. */
  constructor(
    input: Input,
    private readonly fault?: Fault,
    private readonly size = input.size ?? 0,
  ) {
    super(input);
  }

  read(): Promise<void> {
    return this.run(() => {
      for (;;) {
        if (!this.fault) this.readUsualLines();
        this.mark();
        const byte = this.skipSpace();
        if (byte === END) break;
        if (isDigit(byte)) this.readVertex();
        else this.readDeclaration();
        this.skipLineFeed();
      }
      if (this.count === 0) throw this.expected("a vertex");
    });
  }

  private reserve(vertices: number): void {
    this.owners = withCapacity(this.owners, vertices);
    this.priorities = withCapacity(this.priorities, vertices);
    this.start = withCapacity(this.start, this.priorities.length + 1);
  }

  private readDeclaration(): void {
    const from = this.at;
    if (!this.hasHeader && this.count === 0 && this.takeWord("parity")) {
      const declared = this.spacedNumber("the highest id or the number of vertices");
      this.endStatement('";"');
      this.hasHeader = true;
      const vertices = Math.max(Math.min(declared + 1, Math.ceil(this.size / SHORTEST_VERTEX), LARGEST_INT), 32);
      this.start = sharedIfLong(vertices + 1);
      this.reserve(vertices);
      // Pages that are never written cost nothing, and a copy while growing would.
      this.targets.items = sharedIfLong(Math.min(4 * declared, Math.floor(this.size / 2), LARGEST_INT));
    } else if (this.takeWord("start")) {
      if (this.startId !== undefined) throw this.error('a second "start" line; expected at most one', from);
      const id = this.id("the start vertex", "start");
      this.endStatement('";"');
      this.startId = id;
    } else {
      throw this.expected('a vertex, as in "ID PRIORITY OWNER SUCCESSOR,SUCCESSOR;"');
    }
  }

  /**
   * Reads lines like `4 2 0 1,9 "x";` at full speed, and stops before any other, which is left to `readVertex`. Bytes
   * are literals here, since V8 loads a module's constant anew at each use.
   */
  private readUsualLines(): void {
    const { bytes, view, owners, priorities, start, count: before } = this;
    const targets = this.targets.items;
    let count = before;
    let lineStart = this.at;
    lines: for (; count < priorities.length; count++) {
      let at = lineStart;
      let digits = digitCount(view, at);
      if (digits === 0 || bytes[at + digits] !== /* space */ 0x20) break;
      const id = digitsValue(view, at, digits);
      at += digits + 1;
      digits = digitCount(view, at);
      if (digits === 0 || bytes[at + digits] !== /* space */ 0x20) break;
      priorities[count] = digitsValue(view, at, digits);
      at += digits + 1;
      if ((view.getUint16(at) & ~0x100) !== /* 0 or 1, and space */ 0x3020) break;
      owners[count] = bytes[at++] & 1;
      let edge = start[count];
      do {
        digits = digitCount(view, ++at);
        if (digits === 0 || edge === targets.length) break lines;
        targets[edge++] = digitsValue(view, at, digits);
        at += digits;
      } while (bytes[at] === /* , */ 0x2c);
      const label = at + 2;
      if (view.getUint16(at) === /* space and " */ 0x2022) {
        for (at = label; bytes[at] !== /* " */ 0x22; at++) if (bytes[at] <= /* line feed */ 0x0a) break lines;
        at++;
      }
      if (view.getUint16(at) !== /* ; and line feed */ 0x3b0a) break;
      if (id !== count || this.vertices) this.keepId(id, count);
      if (at > label) this.keepLabel(label, at - 1, count);
      start[count + 1] = edge;
      lineStart = at + 2;
    }
    this.passLines(count - before, lineStart);
    this.count = count;
  }

  private readVertex(): void {
    const { count, targets, ids, fault } = this;
    const idAt = this.at;
    const id = this.number("a vertex");
    const priority = this.spacedNumber("a priority", LARGEST_INT);
    const owner = this.spacedNumber("an owner, 0 or 1", 1);
    targets.length = this.start[count];
    for (;;) {
      targets.push(ids.encode(this.id("a successor (every vertex needs one)", "successor")));
      if (this.skipSpace() !== COMMA) break;
      this.at++;
    }
    let from = 0;
    let to = 0;
    if (this.peek() === QUOTE) {
      from = ++this.at;
      while (this.peek() !== QUOTE && this.peek() !== LINE_FEED && this.peek() !== END) this.at++;
      to = this.at;
      this.take(QUOTE, "the label's closing quote");
    }
    this.endStatement(from > 0 ? '";"' : '",", a quoted label or ";"');
    if (fault?.kind === "repeat" && fault.id === id) {
      if (this.metFaultyId) throw this.error(fault.message, idAt);
      this.metFaultyId = true;
    }
    this.reserve(count + 1);
    if (id !== count || this.vertices) this.keepId(ids.encode(id), count);
    if (to > from) this.keepLabel(from, to, count);
    this.owners[count] = owner;
    this.priorities[count] = priority;
    this.start[++this.count] = targets.length;
  }

  private keepId(code: number, position: number): void {
    const vertices = (this.vertices ??= new IntList());
    while (vertices.length < position) vertices.push(vertices.length);
    vertices.push(code);
  }

  private keepLabel(from: number, to: number, position: number): void {
    const labels = (this.labels ??= new BytePool());
    while (labels.size < position) labels.add(this.view, 0, 0);
    labels.add(this.view, from, to);
  }

  private spacedNumber(what: string, most = Infinity): number {
    this.skipSpace();
    const from = this.at;
    const value = this.number(what);
    if (value > most) throw this.expected(most > 1 ? `${what} up to ${most}` : what, from);
    return value;
  }

  private id(what: string, kind: Fault["kind"]): number {
    this.skipSpace();
    const from = this.at;
    const id = this.number(what);
    if (this.fault?.kind === kind && this.fault.id === id) throw this.error(this.fault.message, from);
    return id;
  }

  private endStatement(expected: string): void {
    this.skipSpace();
    this.take(SEMICOLON, expected);
  }
}

function namingOf(ids?: Ids, labels?: BytePool, positions?: Int32Array): Naming {
  const name = (vertex: number): string => String(ids ? ids.idAt(vertex) : vertex);
  if (!labels) return { name };
  const meaning = (vertex: number): string => {
    const position = positions ? positions[vertex] : vertex;
    return position < labels.size ? labels.text(position) : "";
  };
  return { name, meaning };
}

function firstBeyond(codes: Int32Array, size: number): number {
  for (let index = 0; index < codes.length; index++) if (codes[index] >>> 0 >= size) return index;
  return NONE;
}

/** Numbers the vertices in the order of their ids. */
function assemble(reader: PgReader, { mayLackStart }: GameSettings): Problem | Fault {
  const { count: size, ids, labels, startId } = reader;
  const vertices = reader.vertices?.view();
  const start = reader.start.subarray(0, size + 1);
  const targets = reader.targets.items.subarray(0, start[size]);
  const operators = reader.owners.subarray(0, size);
  const priorities = reader.priorities.subarray(0, size);
  const indexOf = (code: number): number => (vertices ? ids.indexOf(code) : code >>> 0 < size ? code : NONE);
  if (vertices) ids.number(vertices);
  const open = vertices ? ids.renumber(targets) : firstBeyond(targets, size);
  if (open !== NONE) {
    const id = ids.decode(targets[open]);
    return { kind: "successor", id, message: `vertex ${id} is a successor but is not defined` };
  }
  const root = indexOf(ids.encode(startId ?? 0));
  if (root === NONE && !(mayLackStart && startId === undefined)) {
    const advice = startId === undefined ? '; name another in a line "start ID;"' : "";
    return { kind: "start", id: startId ?? 0, message: `the start vertex ${startId ?? 0} is not defined${advice}` };
  }
  if (!vertices)
    return { system: { size, operators, priorities, start, targets }, root, naming: namingOf(undefined, labels) };

  const positions = new Int32Array(size).fill(NONE);
  const runs = new Runs(size);
  for (let position = 0; position < size; position++) {
    const vertex = indexOf(vertices[position]);
    if (positions[vertex] !== NONE) {
      return { kind: "repeat", id: ids.idAt(vertex), message: `vertex ${ids.idAt(vertex)} is defined twice` };
    }
    positions[vertex] = position;
    runs.begin(vertex, start[position]);
  }
  const grouped = runs.group(size, [targets]);
  const system = {
    size,
    operators: operators.map((_, vertex) => operators[positions[vertex]]),
    priorities: positions.map((position) => priorities[position]),
    start: grouped.start,
    targets: grouped.columns[0],
  };
  return { system, root, naming: namingOf(ids, labels, positions) };
}

/** Keeps each priority's parity. */
function reverseOrder(priorities: Int32Array): void {
  const highest = priorities.reduce((most, priority) => Math.max(most, priority), 0);
  const mirror = highest + (highest & 1);
  if (mirror > LARGEST_INT) throw new InputError(`under --min-parity, priorities must be below ${LARGEST_INT}`);
  priorities.forEach((priority, vertex) => (priorities[vertex] = mirror - priority));
}

/** Reads a parity game in PGSolver's form. */
export async function readPg(input: Input, budget: Budget, settings: GameSettings = {}): Promise<Problem> {
  const reader = new PgReader(input);
  await reader.read();
  budget.enforce("maxVariables", reader.count);
  if (settings.minParity) reverseOrder(reader.priorities.subarray(0, reader.count));
  const result = assemble(reader, settings);
  if ("system" in result) return result;
  throw await placedLater(input, result.message, () => new PgReader(input, result).read());
}
