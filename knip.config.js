export default {
  entry: [
    "src/index.ts",
    "src/api/known-options.ts",
    "src/cli/{main.ts,launch.cts}",
    "**/*worker.ts",
    "src/report/page/script.ts",
    "src/playground/{catalogue,*/main}.ts",
    "**/*.peggy",
    "bench/{contest,run}.mjs",
    "bench/suites/*.mjs",
    "bench/support/{floor,clingo-once}.mjs",
    "test/installed/*",
    "examples/solver/*.mjs",
    "test/support/seed.ts",
    "src/host/browser/index.ts",
  ],
  // A grammar's imports stand in its opening block of code.
  compilers: { peggy: (text) => text.match(/^\s*import [^;]*;/gm)?.join("\n") ?? "" },
  // A type in the signature of an exported function is exported with it.
  ignoreExportsUsedInFile: { interface: true, type: true },
  include: ["files", "exports", "types", "duplicates"],
};
