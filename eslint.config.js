import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

export default [
  { ignores: ['build*/', '.cache/'] },
  js.configs.recommended,
  { languageOptions: { ecmaVersion: 2022, globals: globals.nodeBuiltin } },
  ...typescript.configs.recommended.map(config => ({ ...config, files: ['web/**/*.{ts,tsx}'] })),
  {
    files: ['web/**/*.{ts,tsx}'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'no-restricted-syntax': [
        'error',
        { selector: '[name=/^(dangerouslySetInnerHTML|innerHTML|outerHTML)$/]', message: 'Strangers write what the pages show.' },
      ],
    },
  },
  // Parts of these run in the page.
  { files: ['tests/explorer/*.mjs'], languageOptions: { globals: globals.browser } },
];
