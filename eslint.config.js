import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

const markup = '/^(innerHTML|outerHTML|insertAdjacentHTML|setHTML|dangerouslySetInnerHTML)$/';

export default [
  { ignores: ['ui/dist', 'ui/src/generated.ts'] },
  js.configs.recommended,
  ...typescript.configs.strict,
  { files: ['tests/**', 'benchmarks/**'], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ['ui/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        { selector: `:matches(Identifier, JSXIdentifier)[name=${markup}]`, message: "Users' text must stay text." },
      ],
    },
  },
];
