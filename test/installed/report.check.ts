import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, expect, it, onTestFinished } from "vitest";
import { mubes, scratchFolder } from "../support/command.js";

let browser;
beforeAll(async () => {
  const executablePath =
    process.env.CHROMIUM ??
    execFileSync("sh", ["-c", "command -v chromium || command -v google-chrome"], { encoding: "utf8" }).trim();
  browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
});
afterAll(() => browser?.close());

/** Opens the report of a check. The test fails if the page raises an error or asks for anything. */
async function openReport(args: string[]) {
  const file = join(scratchFolder(), "report.html");
  expect(mubes(["check", ...args, "--report", file]).status).toBeLessThan(2);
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
  expect(await shown.locator("[data-trace] .node.current").textContent()).toContain(name);
  expect(await shown.locator("[data-trace] .edge.evidence").textContent()).toContain(action);
});

it("shows the evidence and its surroundings in a large model", async () => {
  const model = modelFile("table.aut", mubes(["generate", "philosophers", "9"]).stdout);
  const { shown } = await openReport([model, "-e", "[true*]<true>true"]);
  expect(await shown.locator("[data-trace] .node.evidence").count()).toBe(10);
  expect(await shown.locator("[data-trace] .node").count()).toSatisfy((count) => count > 10 && count < 50);
});
