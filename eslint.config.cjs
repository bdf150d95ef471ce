// ESLint's recommended rules. Undefined names are left to tsc, which knows the browser's.
const { builtinRules } = require("eslint/use-at-your-own-risk");

const recommended = [...builtinRules].filter(([, rule]) => rule.meta.docs.recommended);

module.exports = [
  {
    rules: {
      ...Object.fromEntries(recommended.map(([name]) => [name, "error"])),
      "no-undef": "off",
      eqeqeq: "error",
      "no-var": "error",
      "prefer-const": "error",
    },
  },
];
