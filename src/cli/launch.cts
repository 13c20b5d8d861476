#!/usr/bin/env node
// Runs the bundled command with its code cache. V8 ignores a cache that another version of Node made.
const { existsSync, readFileSync, writeFileSync } = process.getBuiltinModule("node:fs");
const { Script } = process.getBuiltinModule("node:vm");

const filename = `${__dirname}/command.cjs`;
const cache = `${__dirname}/command.cache`;
const code = readFileSync(filename);
// V8 compares only the code's length. So the cache begins with the code that it was made from, which is cheaper to
// compare than to hash.
const cached = existsSync(cache) ? readFileSync(cache) : undefined;
const script = new Script(code.toString("latin1"), {
  filename,
  cachedData: cached?.subarray(0, code.length).equals(code) ? cached.subarray(code.length) : undefined,
});
if (process.env.MUBES_WRITE_CODE_CACHE) {
  process.on("exit", () => writeFileSync(cache, Buffer.concat([code, script.createCachedData()])));
}
// The global `performance` takes milliseconds to load, and the command needs only its clock.
const clock = { now: (): number => 1000 * process.uptime() };
(script.runInThisContext() as (...environment: unknown[]) => void)(require, require, clock);
