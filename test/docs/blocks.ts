// The code blocks of the README and docs/ that have an import. The info string "ts fragment" leaves a block out;
// "ts browser", or an import of React, has it type-checked but not run.
import { readdirSync, readFileSync } from 'node:fs';

const root = new URL('../../', import.meta.url);
const FENCED = /^( *)```(tsx?|jsx?|typescript|javascript)\b(.*)\n([^]*?)^\1```/gm;

export function blocksIn(page, text) {
  return [...text.matchAll(FENCED)]
    .map(({ 2: language, 3: info, 4: code, index }) => ({
      place: `${page}:${text.slice(0, index).split('\n').length}`,
      extension: { typescript: 'ts', javascript: 'js' }[language] ?? language,
      info,
      code,
      runs: !/\bbrowser\b/.test(info) && !/from 'react\b/.test(code),
    }))
    .filter(({ info, code }) => !/\bfragment\b/.test(info) && /^\s*import\b/m.test(code));
}

const markdownIn = (folder) =>
  readdirSync(new URL(folder, root))
    .filter((file) => file.endsWith('.md'))
    .map((file) => folder.replace('./', '') + file);

export const blocks = [...markdownIn('./'), ...markdownIn('docs/')].flatMap((page) =>
  blocksIn(page, readFileSync(new URL(page, root), 'utf8')),
);
