#!/usr/bin/env node
// Runs the bundled command with its code cache. V8 ignores a cache that another version of Node made.
const { existsSync, readFileSync, writeFileSync } = process.getBuiltinModule("node:fs");
const { Script } = process.getBuiltinModule("node:vm");

const filename = `${__dirname}/command.cjs`;
const cache = `${__dirname}/command.cache`;
const script = new Script(`(function (require, __filename) {${readFileSync(filename, "utf8")}\n})`, {
  filename,
  cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
});
if (process.env.MUBES_WRITE_CODE_CACHE) process.on("exit", () => writeFileSync(cache, script.createCachedData()));
(script.runInThisContext() as (load: NodeJS.Require, file: string) => void)(require, filename);
