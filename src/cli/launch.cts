#!/usr/bin/env node
// Runs the bundled command with its code cache. V8 ignores a cache that another version of Node made.
const { existsSync, readFileSync, writeFileSync } = process.getBuiltinModule("node:fs");
const { Script } = process.getBuiltinModule("node:vm");

function runScript(stem: string): void {
  const code = readFileSync(`${stem}.cjs`);
  // V8 compares only the code's length. So the cache begins with the code that it was made from, which is cheaper to
  // compare than to hash.
  const cached = existsSync(`${stem}.cache`) ? readFileSync(`${stem}.cache`) : undefined;
  const script = new Script(code.toString("latin1"), {
    filename: `${stem}.cjs`,
    cachedData: cached?.subarray(0, code.length).equals(code) ? cached.subarray(code.length) : undefined,
  });
  if (process.env.MUBES_WRITE_CODE_CACHE) {
    process.on("exit", () => writeFileSync(`${stem}.cache`, Buffer.concat([code, script.createCachedData()])));
  }
  // The global `performance` takes milliseconds to load, and the command needs only its clock.
  const clock = { now: (): number => 1000 * process.uptime() };
  (script.runInThisContext() as (...environment: unknown[]) => void)(require, require, clock);
}

/** A pattern for the arguments, which build-command.mjs fills in. */
declare const NEEDS_LONG_SCRIPT: string;
const isPlain = !new RegExp(NEEDS_LONG_SCRIPT, "i").test(process.argv.slice(2).join(" "));

// The scripts are minified. The modules give stack traces and profiles that can be read.
if (process.env.MUBES_DEBUG) void import("#built/src/cli/main.js" as string);
else runScript(`${__dirname}/${isPlain ? "command-short" : "command"}`);
