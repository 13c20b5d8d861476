import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { afterAll, beforeAll, expect, it, onTestFinished } from "vitest";
import { scratchFolder } from "../support/command.js";
import { launchChromium } from "./browser.js";

const folder = mkdtempSync(join(tmpdir(), "mubes-"));
let command: string, address: string, server, browser;

beforeAll(async () => {
  // MUBES names a command that is already built, which spares the packing while one works on the playground.
  command = process.env.MUBES ?? join(folder, "node_modules/.bin/mubes");
  if (!process.env.MUBES) {
    const packed = execFileSync("npm", ["pack", "--silent", "--pack-destination", folder], { encoding: "utf8" });
    writeFileSync(join(folder, "package.json"), "{}");
    execFileSync("npm", ["install", "--prefer-offline", join(folder, packed.trim())], { cwd: folder });
  }
  server = spawn(command, ["playground", "--port", "0"]);
  address = String(await once(server.stdout, "data")).trim();
  browser = await launchChromium();
});

afterAll(async () => {
  server?.kill();
  await browser?.close();
  rmSync(folder, { recursive: true });
});

/** Opens the playground as a new visitor. The test fails if the page raises an error, or asks another site for anything. */
async function visit(url = address) {
  const context = await browser.newContext();
  const troubles: string[] = [];
  const requests: string[] = [];
  context.on("request", (request) => requests.push(request.url()));
  const page = await context.newPage();
  page.setDefaultTimeout(60_000);
  page.on("pageerror", (error) => troubles.push(error.message));
  page.on("dialog", (dialog) => troubles.push(dialog.message()) && dialog.dismiss());
  onTestFinished(async () => {
    await context.close();
    expect([
      ...troubles,
      ...requests.filter((each) => !each.replace(/^blob:/, "").startsWith(new URL(url).origin)),
    ]).toEqual([]);
  });
  const settled = async () => {
    await page.locator("[role=status][aria-busy=false]").waitFor();
    await page.locator("#views[aria-busy=false]").waitFor({ state: "attached" });
  };
  await page.goto(url);
  await settled();
  const editor = (name: string) => page.getByRole("textbox", { name, exact: true });
  return {
    page,
    requests,
    editor,
    async verdicts() {
      await settled();
      return (await page.getByRole("status").locator(".badge").allTextContents()).join(" ");
    },
    async type(name: string, text: string) {
      await editor(name).click();
      await page.keyboard.press("ControlOrMeta+a");
      await page.keyboard.insertText(text);
    },
    async example(label: string) {
      await page.getByLabel("Examples").selectOption({ label });
      await settled();
    },
    async tab(name: string) {
      await page.getByRole("tab", { name, exact: true }).click();
      await settled();
      return page.getByRole("tabpanel", { name });
    },
  };
}

const VERDICTS = {
  "CTL: a microwave oven": "true true false true",
  "LTL: mutual exclusion": "true false",
  "CTL*: what CTL cannot say": "true false true",
  "Mu-calculus: infinitely often": "true",
  "Mu-calculus: a protocol under fairness": "true",
  "Mu-calculus with data: a queue": "true",
  "Memoryfull CTL*: a courier drone": "true false true",
  "Weighted CTL: delivery times": "true false true",
  "CTL+Sync: two gears": "true",
  "SMV: Peterson's algorithm": "true true true true false",
  "SMV: two jugs": "false",
  "Petri net: two diners": "true false",
  "CCS: a buffer": "true",
  "Equations with two stable models": "false",
  "Bisimilarity: two drinks machines": "false",
  "Satisfiability: find a model": "true false",
  "Satisfiability: requirements in conflict": "false",
  "Repair: the microwave oven": "true",
};

it("brings each example to its verdicts, and shows each of its views", async () => {
  const { page, example, verdicts, tab } = await visit();
  expect(await page.locator("#examples optgroup option").allTextContents()).toEqual(Object.keys(VERDICTS));
  for (const [title, expected] of Object.entries(VERDICTS)) {
    await example(title);
    expect([title, await verdicts(), await page.locator("#messages .error").count()]).toEqual([title, expected, 0]);
    const views = await page.getByRole("tab").allTextContents();
    expect(views, title).not.toEqual([]);
    for (const view of views) expect(await (await tab(view)).textContent(), title).not.toMatch(/^$|Not shown/);
  }
});

it("loads Graphviz and clingo only when they are needed", async () => {
  const { page, tab, verdicts, requests } = await visit();
  const loaded = () => ["graphviz.js", "clingo.wasm"].map((name) => requests.includes(address + name));
  expect(loaded()).toEqual([true, false]);
  await tab("Equations");
  requests.length = 0;
  await page.reload();
  expect([await verdicts(), loaded()]).toEqual(["true true false true", [false, false]]);
  await page.getByLabel("Solver").selectOption("clingo");
  expect([await verdicts(), loaded()]).toEqual(["true true false true", [false, true]]);
  expect(await page.getByRole("status").textContent()).toContain("by clingo");
});

it("marks the preferred stable model, and steps through the approximations", async () => {
  const { example, tab } = await visit();
  await example("Equations with two stable models");
  const models = await tab("Stable models");
  expect(await models.locator(".stable .badge").allTextContents()).toEqual(["false", "true"]);
  expect(await models.locator(".preferred .atoms").textContent()).toContain("q_X3 q_X1");
  const equations = await tab("Equations");
  const trues = () => equations.locator("td:first-child > .is-true").allTextContents();
  expect(await trues()).toEqual([]);
  await equations.getByRole("button", { name: "From the start" }).click();
  expect(await trues()).toEqual(["X3"]);
  await equations.getByRole("button", { name: "Next" }).click();
  expect(await equations.locator(".caption").textContent()).toContain("μ block of priority 1 starts from all false");
});

it("shows an error in place, and checks again as one types", async () => {
  const { page, type, verdicts, editor } = await visit();
  await type("Formulas", "ok: EF heat\nbad: AG (heat & )");
  expect(await verdicts()).toBe("");
  expect(await editor("Formulas").locator(".cm-lintRange-error").textContent()).toBe(")");
  expect(await page.locator("#messages").textContent()).toMatch(/^formulas:2:17 error: expected/);
  await type("Formulas", "EF haet");
  expect([await verdicts(), await page.locator(".cm-lintRange-error").count()]).toEqual(["false", 0]);
  expect(await editor("Formulas").locator(".cm-lintRange-warning").textContent()).toBe("haet");
});

it("stops a long run, and goes on working", async () => {
  const { page, type, verdicts, example } = await visit();
  await page.getByLabel("Format", { exact: true }).selectOption("ccs");
  await type("Model", "P = a.(P | P) + b.(P | 'c.0);");
  await type("Formulas", "[true*]<true>true");
  await page.getByRole("status").getByText("Checking…").waitFor();
  await page.getByRole("button", { name: "Stop" }).click();
  expect(await page.getByRole("status").textContent()).toContain("Stopped, with no verdict");
  await expect.poll(() => page.workers().length, { timeout: 30_000 }).toBeLessThan(2);
  await example("SMV: two jugs");
  expect(await verdicts()).toBe("false");
});

it("keeps edits over a reload, restores a page from its link, and runs none of their text", async () => {
  const name = "</script><img src=x onerror=alert(1)>";
  const first = await visit();
  await first.page.getByLabel("Format", { exact: true }).selectOption("json");
  const model = JSON.stringify({
    initial: [name],
    states: { [name]: [name] },
    transitions: [{ from: name, to: name, action: name }],
  });
  await first.type("Model", model);
  await first.type("Formulas", `G F "${name}"`);
  expect(await first.verdicts()).toBe("true");
  await first.tab("Game");
  await first.page.reload();
  expect([await first.verdicts(), await first.editor("Model").textContent()]).toEqual(["true", model]);
  await first.page.getByRole("button", { name: "Share" }).click();
  await first.page.waitForURL(/#./);

  const { page, verdicts, editor, tab } = await visit(first.page.url());
  expect([await verdicts(), await editor("Model").textContent()]).toEqual(["true", model]);
  expect(await page.getByRole("tab", { selected: true }).textContent()).toBe("Game");
  for (const view of await page.getByRole("tab").allTextContents()) {
    if (view !== "Stable models") expect(await (await tab(view)).textContent(), view).toContain("</script><img");
    expect(await page.locator("#views img, #views script").count()).toBe(0);
  }
  await page.goto(address);
  expect(await verdicts(), "looking at a link stores nothing").toBe("true true false true");
  const broken = await visit(first.page.url().slice(0, -9));
  expect(await broken.page.getByText("This link is damaged").isVisible()).toBe(true);
});

it("plays the game to its end, and says why the user lost", async () => {
  const { page, example } = await visit();
  await example("Mu-calculus: infinitely often");
  for (const move of ["sit to exam", "fail to resit", "pass to party", "sleep to studying"])
    await page.getByRole("button", { name: `take ${move}` }).click();
  expect(await page.locator(".ending").textContent()).toMatch(/^You lose\..*unfolds nu X for ever.*greatest fixpoint/);
  await page.getByRole("button", { name: "Take back" }).click();
  expect(await page.locator(".choice").allTextContents()).toEqual(["take sleep to studying"]);
});

it("opens files, and downloads every export", async () => {
  const { page, verdicts } = await visit();
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.getByText("Open…").first().click()]);
  await chooser.setFiles([
    { name: "abp.aut.gz", mimeType: "application/gzip", buffer: gzipSync(readFileSync("examples/abp.aut")) },
    { name: "again.ctl", mimeType: "text/plain", buffer: Buffer.from("\ufeffAG AF lose\r\n", "utf16le") },
  ]);
  await page.getByRole("status").getByText("AG AF lose").waitFor();
  expect(await verdicts()).toBe("false");
  const menu = page.getByLabel("Download");
  const texts = new Map<string, string>();
  for (const what of await menu.locator("option:not([hidden])").evaluateAll((all) => all.map(({ value }) => value))) {
    const refusal = page
      .locator("#messages .error")
      .textContent({ timeout: 0 })
      .catch(() => "");
    // Chromium drops the eleventh download within a second.
    await page.waitForTimeout(150);
    const [download] = await Promise.all([
      Promise.race([page.waitForEvent("download"), refusal]),
      menu.selectOption(what),
    ]);
    expect(download, what).toBeTypeOf("object");
    texts.set(what, readFileSync(await download.path(), "utf8"));
    expect(texts.get(what), what).not.toBe("");
  }
  const exported = execFileSync(command, ["export", "examples/abp.aut", "-e", "AG AF lose", "--to", "bes"]);
  expect(texts.get("system bes")).toBe(String(exported));
  expect(texts.get("report")).toContain("<svg");
});

it("writes a site that works from any folder of a plain server, and replaces no other's files", async () => {
  const site = scratchFolder();
  writeFileSync(join(site, "index.html"), "mine");
  expect(spawnSync(command, ["playground", "--out", site]).status).toBe(2);
  expect(readdirSync(site)).toEqual(["index.html"]);
  rmSync(join(site, "index.html"));
  for (let time = 0; time < 2; time++) execFileSync(command, ["playground", "--out", site]);
  const types = { ".js": "text/javascript", ".css": "text/css", ".html": "text/html" };
  const plain = createServer(({ url }, response) => {
    const file = join(site, url!.replace("/pages/mubes/", "/").replace(/\/$/, "/index.html"));
    if (!url!.startsWith("/pages/mubes/") || !existsSync(file)) return response.writeHead(404).end();
    response.writeHead(200, { "content-type": types[extname(file)] ?? "application/wasm" }).end(readFileSync(file));
  }).listen(0, "127.0.0.1");
  onTestFinished(() => void plain.close());
  await once(plain, "listening");
  const { example, verdicts } = await visit(`http://127.0.0.1:${plain.address().port}/pages/mubes/`);
  await example("Equations with two stable models");
  expect(await verdicts()).toBe("false");
});

it("serves only its own files, and only on the loopback address", async () => {
  expect(new URL(address).hostname).toBe("127.0.0.1");
  const statusOf = async (path: string, method = "GET") => (await fetch(address + path, { method })).status;
  expect([await statusOf(""), await statusOf("..%2fmubes.cjs"), await statusOf("", "POST")]).toEqual([200, 404, 405]);
});
