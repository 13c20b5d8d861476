import { ByteTable, hashStep } from "../../../bes/formats/scanning/byte-table.js";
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
  ZERO,
  isDigit,
} from "../../../bes/formats/scanning/scanner.js";
import { InputError, type Place } from "../../../bes/support/errors.js";
import type { Input } from "../../../bes/support/input.js";
import { IntList, NONE } from "../../../bes/support/int-list.js";
import { StoredModel, type StepTable } from "../../../translate/model/stored.js";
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

  /** Reads lines like `(1, "a", 2)` at full speed, and stops before any other, which is left to `readLine`. */
  private readUsualLines(header: Header): void {
    const { bytes, actions, sources } = this;
    const labels = this.labels.items;
    const targets = this.targets.items;
    const room = Math.min(targets.length, header.transitions) | 0;
    const states = Math.min(header.states, LARGEST_INT) | 0;
    let count = this.targets.length;
    let { lastSource, at: lineStart } = this;
    for (; count < room; count++) {
      let at = lineStart;
      if (bytes[at++] !== OPEN) break;
      let from = at;
      let source = 0;
      let byte = bytes[at];
      for (; isDigit(byte); byte = bytes[++at]) source = (source * 10 + byte - ZERO) | 0;
      if (byte !== COMMA || at === from || at - from > 9 || source >= states) break;
      if ((byte = bytes[++at]) === SPACE) byte = bytes[++at];
      if (byte !== QUOTE) break;
      const labelFrom = ++at;
      let hash = 0;
      for (byte = bytes[at]; byte !== QUOTE && byte > LINE_FEED; byte = bytes[++at]) hash = hashStep(hash, byte);
      const labelTo = at;
      if (byte !== QUOTE || bytes[++at] !== COMMA) break;
      if ((byte = bytes[++at]) === SPACE) byte = bytes[++at];
      from = at;
      let target = 0;
      for (; isDigit(byte); byte = bytes[++at]) target = (target * 10 + byte - ZERO) | 0;
      if (byte !== CLOSE || at === from || at - from > 9 || target >= states || bytes[at + 1] !== LINE_FEED) break;
      if (source !== lastSource) sources.begin((lastSource = source), count);
      labels[count] = actions.internHashed(bytes, labelFrom, labelTo, hash);
      targets[count] = target;
      lineStart = at + 2;
    }
    if (lineStart === this.at) return;
    this.line += count - this.targets.length;
    this.at = this.lineStart = lineStart;
    this.labels.length = this.targets.length = count;
    this.lastSource = lastSource;
  }

  private readLine(header: Header): void {
    const { bytes } = this;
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
    this.labels.push(this.actions.intern(bytes, from, to));
    this.targets.push(this.ids.encode(target));
    this.skipLineFeed();
  }

  private skipLineFeed(): void {
    if (this.bytes[this.at] !== LINE_FEED) return;
    this.line++;
    this.lineStart = ++this.at;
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
    if (sparse) for (const list of lists) list.set(list.map((code) => ids.indexOf(code)));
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
    proposition: () => undefined,
    facts: () => [],
  });
}

export const readAut: ModelReader = async (input) => ({ model: await new AutReader(input).read() });
