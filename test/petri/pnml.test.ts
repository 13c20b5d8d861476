import { expect, test } from "vitest";
import { check } from "../../src/api/check.js";
import { pnml } from "./nets.js";

const read = (text: string, formulas: string[], options = {}) => check({ text, name: "net.pnml" }, formulas, options);

/** `go` moves a token from a to b, and `other` moves it to c. */
const choice = ({ a = 'initialMarking="1">', b = "", go = ">", other = ">", arcs = "" }) =>
  pnml(`<place id="a" ${a}</place><place id="b">${b}</place><place id="c"/><transition id="go" ${go}</transition><transition id="other" ${other}</transition>${arcs}
  <arc source="a" target="go"/><arc source="go" target="b"/><arc source="a" target="other"/><arc source="other" target="c"/>`);
const label = (name: string, value: unknown) => `<${name}><value>${value}</value></${name}>`;
const tool = (name: string, body: string) => `><toolspecific tool="${name}" version="1">${body}</toolspecific>`;
const three = 'initialMarking="3">';

test.each([
  ["an old marking label", { a: `>${label("marking", 2)}` }, 2],
  ["PIPE's default token", { a: `>${label("initialMarking", "Default,2")}${label("capacity", 0)}` }, 2],
  ["a capacity", { a: three, b: label("capacity", 2) }, 2],
  ["a capacity in a tool's section", { a: three, b: tool("x", "<capacity>1</capacity>").slice(1) }, 1],
  [
    "a capacity below an arc's weight",
    { b: label("capacity", 1), arcs: '<arc source="go" target="b" weight="2"/>' },
    0,
  ],
  ["an inhibitor arc", { a: three, arcs: '<arc source="b" target="go" type="inhibitor"/>' }, 1],
  [
    "PIPE's inhibitor arc",
    { a: three, arcs: `<arc source="b" target="go">${label("inscription", "")}<type value="inhibitor"/></arc>` },
    1,
  ],
  [
    "ProM's inhibitor arc",
    { a: three, arcs: '<arc source="b" target="go"><arctype><text>inhibitor</text></arctype></arc>' },
    1,
  ],
  [
    "TAPAAL's weighted one",
    { a: three, arcs: '<arc source="b" target="go" type="tapnInhibitor" inscription="[0,inf)" weight="2"/>' },
    2,
  ],
  [
    "the lighter of two",
    {
      a: three,
      arcs: [2, 1]
        .map((weight) => `<inhibitorArc source="b" target="go">${label("inscription", weight)}</inhibitorArc>`)
        .join(""),
    },
    1,
  ],
  [
    "a transport arc",
    {
      a: 'initialMarking="4" invariant="&lt; inf">',
      arcs: '<transportArc source="a" transition="go" target="b" inscription="[0,inf)"/>',
    },
    4,
  ],
  ["a guard that is true", { go: 'guard="true">' }, 1],
  [
    "transitions that are all immediate",
    { go: `>${label("timed", false)}${label("priority", 1)}`, other: 'timed="false" priority="1">' },
    1,
  ],
  ["TAPAAL's defaults, and urgency", { go: 'player="0" distribution="constant" value="1.0" urgent="true">' }, 1],
  ["ProM's activity", { go: '><toolspecific tool="ProM" activity="$invisible$" localNodeID="1"/>' }, 1],
  ["NUPN's units", { arcs: tool("nupn", '<size places="3"/><structure safe="true"><unit/></structure>').slice(1) }, 1],
  ["Tina's drawing", { arcs: tool("Tina", "<size>small</size><color/>").slice(1) }, 1],
  ["WoPeD's resources", { go: tool("WoPeD", '<trigger type="200"/><time>0</time>') }, 1],
])("%s is understood", async (_, parts, most) => {
  for (const reduction of [true, false]) {
    const { results, notes } = await read(choice(parts), [`EF b = ${most}`, `EF b > ${most}`], { reduction });
    expect(results.map(({ holds }) => holds)).toEqual([true, false]);
    expect(notes.filter(({ kind }) => kind === "warning")).toEqual([]);
  }
});

test.each([
  [{ go: 'guard="x > 0">' }, /guards/],
  [{ go: "><guard><term/></guard>" }, /guards/],
  [{ go: `>${label("timed", false)}`, other: `>${label("timed", true)}` }, /immediate/],
  [{ go: tool("StochasticPetriNet", '<property key="distributionType">IMMEDIATE</property>') }, /immediate/],
  [{ go: tool("StochasticPetriNet", '<property key="distributionType">UNIFORM</property>') }, /uniform firing times/],
  [{ go: 'priority="1">' }, /priorities/],
  [{ go: tool("Tina", "<priority>2</priority>") }, /priorities/],
  [{ go: tool("WoPeD", "<subprocess>true</subprocess>") }, /subprocesses/],
  [{ arcs: '<page id="sub"><net id="inner"/></page>' }, /subprocesses/],
  [{ a: 'invariant="&lt;= 3">' }, /age invariants/],
  [{ a: `>${label("initialMarking", "Default,0,Red,1")}` }, /coloured/],
  [{ a: `initialMarking="1">${label("marking", 2)}` }, /both 1 and 2/],
  [{ a: 'initialMarking="2" capacity="1">' }, /at most 1 tokens/],
  [{ b: label("capacity", 1), arcs: '<arc source="b" target="go"/>' }, /capacity/],
  [{ arcs: '<arc source="b" target="go" type="timed" inscription="[1,2]"/>' }, /time intervals/],
  [{ arcs: '<arc source="go" target="b" type="inhibitor"/>' }, /start at a place/],
  [{ arcs: '<resetArc source="b" target="go"/>' }, /<resetArc>/],
  [{ arcs: '<referencePlace id="r" ref="go"/><arc source="r" target="c"/>' }, /reference to a place/],
])("%j is refused", async (parts, message) => {
  await expect(read(choice(parts), ["true"])).rejects.toMatchObject({
    message: expect.stringMatching(message),
    place: { line: 2 },
  });
});

test.each([
  [{ go: 'deadline="3">', other: 'deadline="4">' }, "deadline"],
  [{ b: "<fifo/>" }, "fifo"],
  [{ go: tool("x", "<xor/>") }, "xor"],
  [{ arcs: "<module/>" }, "module"],
  [{ go: tool("Tina", "<stopwatch/>") }, "stopwatch"],
  [{ go: 'player="1">' }, "player"],
  [{ go: 'distribution="uniform">' }, "distribution"],
  [{ arcs: '<feature isTimed="true" isStochastic="true"/>' }, "isStochastic"],
])("%j draws one warning", async (parts, name) => {
  const { notes } = await read(choice(parts), ["true"]);
  expect(notes).toMatchObject([{ kind: "warning", message: expect.stringContaining(`"${name}"`) }]);
});

test("PIPE's .xml is a net", async () => {
  expect((await check({ text: choice({}), name: "net.xml" }, "EF b")).results[0].holds).toBe(true);
});

test("a property may have tags and an expected result, and nothing unknown", async () => {
  const ask = (extra: string) => {
    const text = `<property-set><property><id>a</id>${extra}<formula><true/></formula></property></property-set>`;
    return check({ text: choice({}), name: "net.pnml" }, { file: { name: "queries.xml", text } });
  };
  const known = "<tags><is-ctl>true</is-ctl></tags><expected-result><value>false</value></expected-result>";
  expect((await ask(known)).results[0].holds).toBe(true);
  await expect(ask("<fairness/>")).rejects.toThrow(/<fairness> is not supported/);
});

test.each(["auto", "explicit"])("the bound on no places is 0 under %s", async (engine) => {
  const text = "<property-set><property><id>a</id><formula><place-bound/></formula></property></property-set>";
  const { results } = await check(
    { text: choice({}), name: "net.pnml" },
    { file: { name: "q.xml", text } },
    { engine },
  );
  expect(results[0].value).toBe(0);
});

test("a limit that stops the reading leaves each query of the contest its result", async () => {
  const net = pnml(Array.from({ length: 3000 }, (_, place) => `<place id="p${place}"/>`).join(""));
  const properties = ["one", "two"].map((id) => `<property><id>${id}</id><formula><true/></formula></property>`);
  const file = { name: "queries.xml", text: `<property-set>${properties.join("")}</property-set>` };
  const { results } = await check({ text: net, name: "net.pnml" }, { file }, { timeout: 1e-9 });
  expect(results).toMatchObject(["one", "two"].map((name) => ({ name, holds: null })));
});
