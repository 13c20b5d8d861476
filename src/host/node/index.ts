import { isUtf8 } from "node:buffer";
import type { Host } from "../host.js";
import { gunzip, openFile } from "./files.js";
import { secondCore, startCheckThread } from "./threads.js";

/** V8 counts this in the heap's limit, but long-lived objects cannot use it. */
const YOUNG_GENERATION = 48 << 20;

// Built-in modules that a small run does not need are loaded on first use.
export const host: Host = {
  openFile,
  gunzip,
  isUtf8,
  includesByte: (bytes, byte) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).includes(byte),
  openClingo: async (path) => (await import("./clingo/open.js")).openClingo(path),
  startCheckThread,
  secondCore,
  processMemory() {
    const total = process.getBuiltinModule("node:os").totalmem();
    return { used: process.memoryUsage.rss(), limit: Math.min(total, process.constrainedMemory() || total) };
  },
  heapMemory() {
    const heap = process.getBuiltinModule("node:v8").getHeapStatistics();
    return { used: heap.used_heap_size, limit: heap.heap_size_limit - YOUNG_GENERATION };
  },
};
