import type { Scene } from '../scene.js';
import { element } from './element.js';

const TOKEN =
  /(\/\/.*|\/\*[^]*?\*\/|'[^'\n]*'|"(?:[^"\\\n]|\\.)*"|\b(?:import|from|export|const|let|new|await|function|return|for|if|type)\b)/;
const KINDS: Record<string, string> = { '/': 'comment', "'": 'string', '"': 'string' };

/** Splitting on a pattern with one group puts the tokens at the odd positions. */
const highlighted = (code: string): (Node | string)[] =>
  code
    .split(TOKEN)
    .map((text, i) => (i % 2 ? element('span', { className: KINDS[text[0]] ?? 'keyword' }, text) : text));

/** Long lines scroll, so the block takes the keyboard's focus. */
const block = (label: string, code = ''): HTMLElement =>
  element('pre', { tabIndex: 0, role: 'group', ariaLabel: label }, ...highlighted(code));

/** The program for what is on screen, and under it the file that makes its data. */
export function codeView({ name, text }: Scene['dataFile']): {
  element: HTMLElement;
  show(code: string): void;
} {
  const program = block('Program');
  const outcome = element('span', { ariaLive: 'polite' });
  const copy = element('button', { type: 'button' }, 'Copy');
  copy.addEventListener('click', async () => {
    try {
      await navigator.clipboard.writeText(program.textContent);
      outcome.textContent = 'Copied';
    } catch {
      getSelection()?.selectAllChildren(program);
      outcome.textContent = 'Selected: copy it by hand';
    }
  });
  return {
    element: element(
      'div',
      {},
      element('div', { className: 'heading' }, element('h3', {}, 'The code for this run'), outcome, copy),
      program,
      element('details', {}, element('summary', {}, name), block(name, text)),
    ),
    show(code) {
      program.replaceChildren(...highlighted(code));
      outcome.textContent = '';
    },
  };
}
