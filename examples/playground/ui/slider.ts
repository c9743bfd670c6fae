import { BehaviorSubject } from 'rxjs';
import { element } from './element.js';

export interface Slider {
  readonly element: HTMLElement;
  /** Has a current value, as `describe()` needs of a live input. `next` moves the slider. */
  readonly values: BehaviorSubject<number>;
}

/** A slider over a list of values. */
export function slider(label: string, stops: readonly number[], initial: number): Slider {
  const values = new BehaviorSubject(initial);
  const input = element('input', { type: 'range', min: '0', max: String(stops.length - 1) });
  const shown = element('span', { className: 'value', ariaHidden: 'true' });
  input.addEventListener('input', () => values.next(stops[input.valueAsNumber]));
  values.subscribe((value) => {
    input.valueAsNumber = stops.indexOf(value);
    shown.textContent = input.ariaValueText = String(value);
  });
  return {
    values,
    element: element('label', { className: 'slider' }, element('span', {}, label), shown, input),
  };
}

export const wholeNumbers = (from: number, to: number): number[] =>
  Array.from({ length: to - from + 1 }, (_, i) => from + i);

/** Ten values to a decade, from 10^from to 10^to, each with two digits. */
export const decades = (from: number, to: number): number[] =>
  wholeNumbers(10 * from, 10 * to).map((tenths) => Number((10 ** (tenths / 10)).toPrecision(2)));
