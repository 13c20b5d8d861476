#!/usr/bin/env node
// Runs the bundled command with its code cache. V8 ignores a cache that another version of Node made.
const { existsSync, readFileSync, writeFileSync } = process.getBuiltinModule("node:fs");
const { Script } = process.getBuiltinModule("node:vm");

const filename = `${__dirname}/command.cjs`;
const cache = `${__dirname}/command.cache`;
const script = new Script(readFileSync(filename, "latin1"), {
  filename,
  cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
});
if (process.env.MUBES_WRITE_CODE_CACHE) process.on("exit", () => writeFileSync(cache, script.createCachedData()));
// The global `performance` takes milliseconds to load, and the command needs only its clock.
const clock = { now: (): number => 1000 * process.uptime() };
(script.runInThisContext() as (...environment: unknown[]) => void)(require, require, clock);
