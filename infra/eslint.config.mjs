import js from '@eslint/js';

export default [
  {ignores: ['**/bin/', '**/obj/']},
  js.configs.recommended,
  {
    // The scripts share one scope, so it is the type check that finds unknown names.
    languageOptions: {sourceType: 'script'},
    rules: {'no-undef': 'off', 'no-unused-vars': ['error', {vars: 'local'}], 'eqeqeq': 'error', 'curly': 'error', 'prefer-const': 'error'},
  },
];
