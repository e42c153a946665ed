import js from "@eslint/js";
import globals from "globals";

const pageGlobals = {
  gettext: "readonly",
  ngettext: "readonly",
  pgettext: "readonly",
  interpolate: "readonly",
  L: "readonly",
};

export default [
  { ignores: [".venv", "build", "dist"] },
  js.configs.recommended,
  {
    files: ["**/static/js/**/*.js"],
    languageOptions: { globals: { ...globals.browser, ...pageGlobals } },
    rules: {
      eqeqeq: "error",
      // The formatter wraps code, but neither comments nor sentences.
      "max-len": ["error", { code: 120, ignoreStrings: true, ignoreTemplateLiterals: true }],
      "prefer-const": "error",
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({
          property,
          message: "Build elements with lib/dom.js, so that users' text stays text.",
        })),
      ],
    },
  },
  { files: ["tests/js/*.js"], languageOptions: { globals: globals.node } },
];
