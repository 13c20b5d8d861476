import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, it, onTestFinished } from "vitest";
import { mubes, scratchFolder } from "../support/command.js";
import { launchChromium } from "./browser.js";

let browser;
beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser?.close());

/** Opens the report of a check. The test fails if the page raises an error or asks for anything. */
async function openReport(args: string[], command = "check") {
  const file = join(scratchFolder(), "report.html");
  expect(mubes([command, ...args, "--report", file]).status).toBeLessThan(2);
  const page = await browser.newPage({ offline: true });
  const troubles = [];
  page.on("pageerror", (error) => troubles.push(error.message));
  page.on("dialog", (dialog) => troubles.push(dialog.message()) && dialog.dismiss());
  page.on("request", (request) => request.isNavigationRequest() || troubles.push(request.url()));
  onTestFinished(() => expect(troubles).toEqual([]));
  await page.goto(pathToFileURL(file).href);
  return { page, shown: page.locator("main > section:visible") };
}

function modelFile(name: string, text: string) {
  const file = join(scratchFolder(), name);
  writeFileSync(file, text);
  return file;
}

it("steps through a counterexample, and shows what holds in the chosen state", async () => {
  const model = modelFile(
    "lamp.ks",
    "off -press-> on -burn-> broken -wait-> broken; on -press-> off; off -rest-> away; on: lit",
  );
  const { page, shown } = await openReport([model, "-e", "EF lit", "-e", "[true*.burn]<true*>lit"]);
  expect(await page.locator("nav .badge").allTextContents()).toEqual(["true", "false"]);
  expect(await shown.locator("h2").textContent()).toContain("[true*.burn]");
  const current = () => shown.locator(".state .name").textContent();
  expect(await current()).toBe("off");
  await shown.locator("[data-trace] .next").click();
  expect([await current(), await shown.locator("[data-trace] .edge.current").textContent()]).toEqual([
    "on",
    expect.stringContaining("press"),
  ]);
  await page.keyboard.press("ArrowRight");
  expect(await current()).toBe("broken");
  expect([
    await shown.locator("[data-trace] .node.evidence").count(),
    await shown.locator("[data-trace] .edge.evidence").count(),
  ]).toEqual([3, 3]);

  await page.locator("nav button").first().click();
  const markOfRoot = () => shown.locator(".state .mark").first().textContent();
  expect(await markOfRoot()).toBe("✓");
  await shown.locator("[data-trace] .node", { hasText: "away" }).click();
  expect([await current(), await markOfRoot()]).toEqual(["away", "✗"]);
  await shown.getByRole("tab", { name: "Equations" }).click();
  expect(await shown.locator(".block:visible h3").textContent()).toContain("μ");
  await shown.getByRole("tab", { name: "Logic program" }).click();
  expect(await shown.locator(".program pre:visible").textContent()).toContain(":-");
});

it("keeps labels as text", async () => {
  const name = "</script><img src=x onerror=alert(1)>";
  const action = '"\\N&lt;<b>';
  const model = modelFile(
    "odd.json",
    JSON.stringify({ initial: [name], states: { [name]: [name] }, transitions: [{ from: name, to: name, action }] }),
  );
  const { page, shown } = await openReport([model, "-e", "nu X. <true>X"]);
  expect(await page.locator("img").count()).toBe(0);
  expect(await shown.locator(".state .name").textContent()).toBe(name);
  expect(await shown.locator("[data-trace] .node.current").textContent()).toContain(
    name.replace(" onerror", "\nonerror"),
  );
  expect(await shown.locator("[data-trace] .edge.evidence").textContent()).toContain(action);
});

it("shows the evidence and its surroundings in a large model", async () => {
  const model = modelFile("table.aut", mubes(["generate", "philosophers", "9"]).stdout);
  const { shown } = await openReport([model, "-e", "[true*]<true>true"]);
  expect(await shown.locator("[data-trace] .node.evidence").count()).toBe(10);
  expect(await shown.locator("[data-trace] .node").count()).toSatisfy((count) => count > 10 && count < 50);
});

it.each([360, 1400])(
  "opens a drawing fitted at a width of %i, with all text inside its box, and zooms",
  async (width) => {
    const { page, shown } = await openReport(["examples/mutex.smv"]);
    await page.setViewportSize({ width, height: 900 });
    const drawing = shown.locator("[data-trace] .drawing");
    const overflow = () =>
      drawing.evaluate((box) => box.scrollWidth + box.scrollHeight - box.clientWidth - box.clientHeight);
    await expect.poll(overflow).toBe(0);
    const spills = await drawing
      .locator(".node:not(.start)")
      .evaluateAll((nodes) =>
        nodes.filter((node) => node.getBBox().width > node.querySelector("path").getBBox().width + 0.5),
      );
    expect([spills, await page.evaluate(() => document.documentElement.scrollWidth)]).toEqual([[], width]);
    await shown.getByRole("button", { name: "Zoom in" }).click();
    expect(await overflow()).toBeGreaterThan(0);
    await shown.getByRole("button", { name: "Fit" }).click();
    expect(await overflow()).toBe(0);
  },
);

it("is written by solve and by compare too", async () => {
  const solved = (await openReport(["examples/trap.bes", "--solver", "asp"], "solve")).shown;
  await solved.getByRole("tab", { name: "Stable models" }).click();
  expect(await solved.locator(".stable:visible .badge").allTextContents()).toEqual(["false", "true"]);
  const compared = (await openReport(["examples/compare/late.ks", "examples/compare/early.ks"], "compare")).shown;
  expect(await compared.locator("figure:visible").count()).toBe(2);
  await compared.getByRole("tab", { name: "In the right" }).click();
  expect(await compared.locator(".trace:visible h3").textContent()).toMatch(/^Counterexample/);
});
