import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

/** The only folders that may use Node. All else runs in a browser too, and reaches the platform through src/host. */
const NODE_FOLDERS = ["src/host/node", "src/cli", "src/experiment"];
const NODE_GLOBALS = ["process", "Buffer", "require", "__dirname", "global", "setImmediate"];

const forbidImports = (folder, folders) => ({
  files: [`${folder}/**/*.ts`],
  ignores: [...NODE_FOLDERS.map((each) => `${each}/**`), "src/index.ts"],
  rules: {
    "no-restricted-imports": [
      "error",
      {
        patterns: [
          { regex: `^(\\.\\./)+(${folders.join("|")})/`, message: "Imports run src → translate, lp → bes." },
          { regex: "^node:|/host/node/", message: "This folder must run in a browser; use src/host." },
        ],
      },
    ],
    "no-restricted-globals": ["error", ...NODE_GLOBALS],
  },
});

export default typescript.config(
  { ignores: ["dist", "**/*.parser.js", "**/*.parser.d.ts", "src/report/assets.js"] },
  js.configs.recommended,
  typescript.configs.strict,
  { languageOptions: { globals: globals.node } },
  { files: ["test/**"], rules: { "@typescript-eslint/no-non-null-assertion": "off" } },
  {
    files: ["{bes,lp,translate,src}/**/*.{ts,cts}"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "no-console": "error",
    },
  },
  forbidImports("bes", ["lp", "translate", "src"]),
  forbidImports("translate", ["lp", "src"]),
  forbidImports("lp", ["translate", "src"]),
  forbidImports("src", ["cli", "experiment"]),
);
