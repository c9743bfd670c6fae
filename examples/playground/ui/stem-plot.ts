import { element } from './element.js';

function svg(tag: string, attributes: Record<string, string>): SVGElement {
  const created = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) created.setAttribute(name, value);
  return created;
}

/** A path with a piece for each value that is not 0. */
const pathOf = (values: Float64Array, piece: (index: number, y: number) => string): string =>
  Array.from(values, (value, index) => (value === 0 ? '' : piece(index, -value))).join('');

/** A sparse vector as stems, over the true one as dots. */
export function stemPlot(truth: Float64Array): {
  element: HTMLElement;
  show(x: Float64Array, note: string): void;
} {
  const reach = 1.15 * Math.max(...truth.map(Math.abs));
  const stems = svg('path', { class: 'stems' });
  const detail = element('span', { className: 'note' });
  const plot = svg('svg', {
    viewBox: `-8 ${-reach} ${truth.length + 16} ${2 * reach}`,
    preserveAspectRatio: 'none',
    role: 'img',
    'aria-label': 'The recovered signal over the true one',
  });
  plot.append(
    svg('path', { class: 'baseline', d: `M0 0H${truth.length}` }),
    svg('path', { class: 'dots', d: pathOf(truth, (index, y) => `M${index} ${y}h0.001`) }),
    stems,
  );
  const caption = element('figcaption', {}, 'The answer as stems, the truth as dots ', detail);
  return {
    element: element('figure', { className: 'signal' }, plot, caption),
    show(x, note) {
      stems.setAttribute(
        'd',
        pathOf(x, (index, y) => `M${index} 0V${y}`),
      );
      detail.textContent = note;
    },
  };
}
