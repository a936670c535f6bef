import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["target/", "fuzz/"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.browser } },
  { files: ["tests/e2e/**", "bindings/wasm/tools/**"], languageOptions: { globals: globals.node } },
  { files: ["bindings/wasm/web/worker.js"], languageOptions: { globals: globals.worker } },
];
