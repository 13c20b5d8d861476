import { ByteTable } from "../../../bes/formats/scanning/byte-table.js";
import { digitCount, digitsValue } from "../../../bes/formats/scanning/digits.js";
import { Ids, LARGEST_INT } from "../../../bes/formats/scanning/ids.js";
import { Runs } from "../../../bes/formats/scanning/runs.js";
import {
  CLOSE,
  COMMA,
  END,
  LINE_FEED,
  OPEN,
  QUOTE,
  SPACE,
  Scanner,
  isDigit,
} from "../../../bes/formats/scanning/scanner.js";
import { InputError, type Place } from "../../../bes/base/errors.js";
import type { Input } from "../../../bes/base/input.js";
import { IntList, NONE } from "../../../bes/base/int-list.js";
import { StoredModel, type StepTable } from "../../model/stored.js";
import type { ModelReader } from "../format.js";

/** `(0,a,0)` and a line end. */
const SHORTEST_LINE = 8;
/** So many states without any transition are kept under their own numbers; beyond that, all such are dropped. */
const ISOLATED_STATES = 1 << 16;

interface Header {
  readonly initial: number;
  readonly transitions: number;
  readonly states: number;
  readonly place: Place;
}

class AutReader extends Scanner {
  private header?: Header;
  private readonly actions = new ByteTable();
  private readonly ids = new Ids();
  private readonly sources = new Runs();
  private labels = new IntList();
  private targets = new IntList();
  private lastSource = NONE;

  constructor(
    input: Input,
    private readonly size = input.size ?? 0,
  ) {
    super(input);
  }

  async read(): Promise<StoredModel> {
    await this.run(() => {
      const header = (this.header ??= this.readHeader());
      for (;;) {
        this.readUsualLines(header);
        this.mark();
        if (this.skipSpace() === END) return;
        this.readLine(header);
      }
    });
    return this.model(this.header as Header);
  }

  private readHeader(): Header {
    this.skipSpace();
    const from = this.at;
    if (!this.takeWord("des")) throw this.expected('the header "des (INITIAL, TRANSITIONS, STATES)"');
    this.take(OPEN);
    this.skipBlanks();
    const initialAt = this.at;
    const initial = this.state("the initial state", Infinity);
    this.take(COMMA);
    const transitions = this.number("the number of transitions");
    this.take(COMMA);
    const states = this.number("the number of states");
    this.take(CLOSE);
    this.endLine();
    if (initial >= states) throw this.outOfRange(initial, states, initialAt);
    const place = this.place(from);
    const capacity = Math.min(transitions, Math.ceil(this.size / SHORTEST_LINE), LARGEST_INT);
    this.labels = new IntList(capacity);
    this.targets = new IntList(capacity);
    return { initial, transitions, states, place };
  }

  /**
   * Reads lines like `(1, "a", 2)` at full speed, and stops before any other, which is left to `readLine`. Bytes are
   * literals here, since V8 loads a module's constant anew at each use.
   */
  private readUsualLines(header: Header): void {
    const { bytes, view, actions, sources } = this;
    const labels = this.labels.items;
    const targets = this.targets.items;
    const room = Math.min(targets.length, header.transitions) | 0;
    const states = Math.min(header.states, LARGEST_INT) | 0;
    const before = this.targets.length;
    let count = before;
    let { lastSource, at: lineStart } = this;
    for (; count < room && bytes[lineStart] === /* ( */ 0x28; count++) {
      let at = lineStart + 1;
      let digits = digitCount(view, at);
      if (digits === 0) break;
      const source = digitsValue(view, at, digits);
      at += digits;
      if (bytes[at++] !== /* , */ 0x2c) break;
      if (bytes[at] === /* space */ 0x20) at++;
      if (bytes[at++] !== /* " */ 0x22) break;
      const label = actions.findQuoted(view, at);
      if (label < 0) break;
      at += actions.lengthOf(label) + 1;
      if (bytes[at++] !== /* , */ 0x2c) break;
      if (bytes[at] === /* space */ 0x20) at++;
      digits = digitCount(view, at);
      if (digits === 0 || view.getUint16(at + digits) !== /* ) and line feed */ 0x290a) break;
      const target = digitsValue(view, at, digits);
      if (source >= states || target >= states) break;
      if (source !== lastSource) sources.begin((lastSource = source), count);
      labels[count] = label;
      targets[count] = target;
      lineStart = at + digits + 2;
    }
    this.passLines(count - before, lineStart);
    this.labels.length = this.targets.length = count;
    this.lastSource = lastSource;
  }

  private readLine(header: Header): void {
    const { bytes, view } = this;
    const lineEnd = this.lineEnd();
    const lineFrom = this.at;
    this.take(OPEN, 'a transition such as (0, "a", 1)');
    const source = this.state("the source state", header.states);
    this.take(COMMA);
    const quoted = this.skipBlanks() === QUOTE;
    const from = quoted ? this.at + 1 : this.at;
    let to = lineEnd;
    while (to >= from && bytes[to] !== (quoted ? QUOTE : COMMA)) to--;
    if (to < from) throw this.expected(quoted ? "the label's closing quote" : '"," and the target state', lineEnd);
    if (quoted) {
      this.at = to + 1;
    } else {
      if (to === from) throw this.expected("a label");
      this.at = to;
      while (bytes[to - 1] <= SPACE) to--;
    }
    this.take(COMMA);
    const target = this.state("the target state", header.states);
    this.take(CLOSE);
    this.endLine();
    if (this.targets.length === header.transitions) {
      throw this.error(`the header declares ${header.transitions} transitions, but the file has more`, lineFrom);
    }
    if (source !== this.lastSource) this.sources.begin(this.ids.encode(source), this.targets.length);
    this.lastSource = source <= LARGEST_INT ? source : NONE;
    this.labels.push(this.actions.intern(view, from, to));
    this.targets.push(this.ids.encode(target));
    this.skipLineFeed();
  }

  private endLine(): void {
    const byte = this.skipBlanks();
    if (byte !== LINE_FEED && byte !== END) throw this.expected("the end of the line");
  }

  private state(what: string, states: number): number {
    this.skipBlanks();
    const from = this.at;
    const state = this.number(what);
    if (state >= states) throw this.outOfRange(state, states, from);
    if (isDigit(this.skipBlanks())) throw this.expected("one state (probabilities are not supported)");
    return state;
  }

  private outOfRange(state: number, states: number, at: number): InputError {
    return this.error(`state ${state} is out of range: the header declares ${states} states, numbered from 0`, at);
  }

  private model({ initial, transitions, states, place }: Header): StoredModel {
    const { ids, sources, actions } = this;
    if (this.targets.length < transitions) {
      const found = `the file has only ${this.targets.length}; is it cut off?`;
      throw new InputError(`the header declares ${transitions} transitions, but ${found}`, place);
    }
    const root = Int32Array.of(ids.encode(initial));
    const sparse = states > Math.min(2 * transitions + ISOLATED_STATES, LARGEST_INT);
    const lists = [root, sources.owners.view(), this.targets.view()];
    const stateCount = sparse ? ids.number(...lists) : states;
    if (sparse) for (const list of lists) ids.renumber(list);
    const { start, columns } = sources.group(stateCount, [this.labels.view(), this.targets.view()]);
    return describe({ start, labels: columns[0], targets: columns[1] }, root[0], actions, sparse ? ids : undefined);
  }
}

/** Apart from the reader, so that the model does not keep its buffers alive. */
function describe(table: StepTable, initial: number, actions: ByteTable, ids?: Ids): StoredModel {
  return new StoredModel(table, {
    initial: [initial],
    labels: Array.from({ length: actions.size }, (_, label) => ({ action: actions.text(label), weight: 0 })),
    propositionNames: [],
    stateName: (state) => String(ids ? ids.idAt(state) : state),
    stateNamed(name) {
      const id = /^(0|[1-9]\d*)$/.test(name) ? Number(name) : NONE;
      let named = ids && id !== NONE ? table.start.length - 2 : id;
      while (ids && named >= 0 && ids.idAt(named) !== id) named--;
      return named >= 0 && named < table.start.length - 1 ? (state) => state === named : undefined;
    },
    proposition: () => undefined,
    facts: () => [],
  });
}

export const readAut: ModelReader = async (input) => ({ model: await new AutReader(input).read() });
