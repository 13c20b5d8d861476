import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { onTestFinished } from "vitest";

export const COMMAND = resolve(JSON.parse(readFileSync("package.json", "utf8")).bin.mubes);

/** Runs the built command. */
export function mubes(args: string[], options = {}) {
  return spawnSync(process.execPath, [COMMAND, ...args], { encoding: "utf8", maxBuffer: 1 << 28, ...options });
}

/** An empty folder that is removed when the test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "mubes-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
