import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import type { AddressInfo } from "node:net";
import { dirname, extname, join } from "node:path";
import { InputError } from "../../../bes/base/errors.js";

/** The browser stores edits by port, so the playground keeps to one while it is free. */
const USUAL_PORT = 8377;
const SIGNATURE = '<meta name="generator" content="mubes playground"';
const CONTENT_TYPES = new Map([
  [".html", "text/html; charset=utf-8"],
  [".js", "text/javascript; charset=utf-8"],
  [".css", "text/css; charset=utf-8"],
  [".wasm", "application/wasm"],
]);

/** The built playground: its files by name. */
function siteFiles(): Map<string, Buffer> {
  let folder: string;
  try {
    folder = dirname(createRequire(import.meta.url).resolve("#built/playground/index.html"));
  } catch {
    throw new InputError("the playground has not been built; `node build.mjs --playground` builds it");
  }
  return new Map(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]));
}

/** Serves the playground to this machine alone, and gives its address. Port 0 is any free one. */
export async function serveSite(port?: number): Promise<string> {
  const files = siteFiles();
  const server = createServer(({ method, url = "/" }, response) => {
    const name = url.replace(/\?.*/, "").slice(1) || "index.html";
    const body = files.get(name);
    if (method !== "GET" && method !== "HEAD") return void response.writeHead(405, { allow: "GET, HEAD" }).end();
    if (!body) return void response.writeHead(404).end();
    response.writeHead(200, {
      "content-type": CONTENT_TYPES.get(extname(name)) ?? "text/plain; charset=utf-8",
      "content-length": body.length,
      "cache-control": "no-cache",
      "x-content-type-options": "nosniff",
    });
    response.end(body);
  });
  const listen = (at: number): Promise<void> =>
    new Promise((resolve, reject) => server.once("error", reject).listen(at, "127.0.0.1", resolve));
  try {
    await (port === undefined ? listen(USUAL_PORT).catch(() => listen(0)) : listen(port));
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new InputError(`cannot serve on port ${port}: ${code === "EADDRINUSE" ? "it is in use" : message}`);
  }
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
}

/** Writes the playground into a folder. It replaces an earlier playground there, and no other file. */
export function writeSite(folder: string): void {
  const files = siteFiles();
  try {
    mkdirSync(folder, { recursive: true });
    const present = readdirSync(folder);
    const isOurs = present.includes("index.html") && readFileSync(join(folder, "index.html")).includes(SIGNATURE);
    const clash = present.find((name) => files.has(name));
    if (clash && !isOurs) throw new InputError(`${join(folder, clash)} would be replaced; choose another folder`);
    for (const [name, body] of files) writeFileSync(join(folder, name), body);
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (syscall === undefined) throw error;
    throw new InputError(`cannot write into ${folder}: ${code === "EEXIST" ? "it is a file" : code}`);
  }
}
