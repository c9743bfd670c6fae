import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

/** The folders that each folder may import; docs/architecture.md gives the reasons. */
const mayImport = {
  kernels: [],
  core: ['kernels'],
  io: ['core'],
  operators: ['core', 'kernels'],
  plugins: ['core', 'kernels'],
  algorithms: ['core', 'kernels'],
  problems: ['core', 'kernels', 'operators', 'plugins', 'algorithms'],
  testing: ['core', 'kernels', 'problems'],
  hosts: ['core', 'kernels', 'problems', 'io'],
  cli: ['core', 'kernels', 'operators', 'plugins', 'algorithms', 'problems', 'io', 'hosts'],
};

function importRule(folder, { node }) {
  const forbidden = Object.keys(mayImport).filter(
    (other) => other !== folder && !mayImport[folder].includes(other),
  );
  const patterns = [
    {
      regex: `^(\\.\\./)+(${forbidden.join('|')})/`,
      message: `${folder}/ may import only: ${mayImport[folder].join(', ') || 'itself'}.`,
    },
    { regex: '^proxflow', message: 'Source imports by relative path.' },
  ];
  if (!node) patterns.push({ regex: '^node:', message: 'This folder must run in browsers too.' });
  return { 'no-restricted-imports': ['error', { patterns }] };
}

export default defineConfig(
  { ignores: ['**/dist', 'kernels/generated', 'coverage', 'docs/api'] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['index.ts', ...Object.keys(mayImport).map((folder) => `${folder}/**/*.ts`)],
    ignores: ['kernels/assembly/**'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      'no-console': 'error',
      '@typescript-eslint/explicit-module-boundary-types': 'error',
    },
  },
  Object.keys(mayImport).map((folder) => ({
    files: [`${folder}/**/*.ts`],
    rules: importRule(folder, { node: folder === 'cli' }),
  })),
  ['io', 'hosts'].map((folder) => ({
    files: [`${folder}/**/node/**/*.ts`],
    rules: importRule(folder, { node: true }),
  })),
  { files: ['test/**'], languageOptions: { globals: globals.mocha } },
);
