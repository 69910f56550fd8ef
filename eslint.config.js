import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

export default defineConfig(
  { ignores: ["dist", ".venv", ".cache", "**/target"] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    rules: {
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", varsIgnorePattern: "^_" }],
    },
  },
  {
    files: ["ts-sdk/**/*.ts", "scripts/*.ts"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-module-boundary-types": "error",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", varsIgnorePattern: "^_" }],
    },
  },
  {
    files: ["core-wasm/**/*.ts"],
    rules: {
      // AssemblyScript's 64-bit literals are exact.
      "no-loss-of-precision": "off",
      "no-restricted-properties": [
        "error",
        {
          property: "replaceAll",
          message: "It writes past its buffer if the replacement is long. Use replaced() of values/characters.ts.",
        },
      ],
    },
  },
);
