import { defineConfig } from "vitest/config";

// These tests need programs that npm does not install: clingo, Chromium, GNU parallel and git.
export default defineConfig({
  test: {
    include: ["test/installed/*.check.ts"],
    setupFiles: ["test/support/seed.ts"],
    fileParallelism: false,
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
