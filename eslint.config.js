import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

const forbidImports = (folder, folders, nodeAllowed) => ({
  files: [`${folder}/**/*.ts`],
  rules: {
    "no-restricted-imports": [
      "error",
      {
        patterns: [
          { regex: `^(\\.\\./)+(${folders.join("|")})/`, message: "Imports run src → translate, lp → bes." },
          ...(nodeAllowed ? [] : [{ regex: "^[^.]", message: "This folder must run in a browser." }]),
        ],
      },
    ],
    ...(nodeAllowed ? {} : { "no-restricted-globals": ["error", "process", "Buffer", "require"] }),
  },
});

export default typescript.config(
  { ignores: ["dist", "**/*.parser.js", "**/*.parser.d.ts"] },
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
  forbidImports("bes", ["lp", "translate", "src"], false),
  forbidImports("translate", ["lp", "src"], false),
  forbidImports("lp", ["translate", "src"], false),
);
