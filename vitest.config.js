import { defineConfig } from "vitest/config";

/** Vitest asks its server again at every `import()`, which would dominate each call of the library in a property test. */
const importOnce = {
  name: "import-once",
  enforce: "post",
  transform(code, path) {
    if (!path.endsWith(".ts") || path.includes("/test/")) return undefined;
    const cached = code.replace(/\bimport\(("[^"]+")\)/g, "((importedOnce ??= {})[$1] ??= $&)");
    return cached === code ? undefined : { code: `${cached}\nvar importedOnce;`, map: null };
  },
};

export default defineConfig({
  plugins: [importOnce],
  test: {
    include: ["test/**/*.test.ts"],
    setupFiles: ["test/support/seed.ts"],
    isolate: false,
    testTimeout: 120_000,
  },
});
