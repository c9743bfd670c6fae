import { element } from './element.js';

/** A group of checkboxes or radio buttons, with an input for each label. */
export function toggles<Label extends string>(
  legend: string,
  type: 'checkbox' | 'radio',
  labels: readonly Label[],
): { element: HTMLElement; inputs: Record<Label, HTMLInputElement> } {
  const group = element('fieldset', { className: 'toggles' }, element('legend', {}, legend));
  const inputs = {} as Record<Label, HTMLInputElement>;
  for (const label of labels) {
    inputs[label] = element('input', { type, name: legend });
    group.append(element('label', {}, inputs[label], label));
  }
  return { element: group, inputs };
}
