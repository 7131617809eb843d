// Both modules come with ESLint.
const js = require("@eslint/js");
const globals = require("globals");

module.exports = [
  js.configs.recommended,
  {
    languageOptions: {sourceType: "script", globals: {...globals.browser, ...globals.worker}},
    rules: {eqeqeq: "error", "no-var": "error", "prefer-const": "error", "no-eval": "error", "no-implied-eval": "error"},
  },
];
