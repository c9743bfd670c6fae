import { filter, fromEvent, map, merge, type Observable } from 'rxjs';
import { element } from './element.js';

/** A file input. While `files` is subscribed to, a file may also be dropped anywhere on the page. */
export function fileChooser(
  label: string,
  accept: string,
): { element: HTMLElement; files: Observable<File> } {
  const input = element('input', { type: 'file', accept });
  const chosen = fromEvent(input, 'change').pipe(
    map(() => {
      const file = input.files?.[0];
      // Otherwise choosing the same file again would be no change.
      input.value = '';
      return file;
    }),
  );
  const dropped = merge(fromEvent<DragEvent>(window, 'dragover'), fromEvent<DragEvent>(window, 'drop')).pipe(
    map((event) => {
      event.preventDefault();
      return event.type === 'drop' ? event.dataTransfer?.files[0] : undefined;
    }),
  );
  return {
    element: element('label', { className: 'drop' }, label, input),
    files: merge(chosen, dropped).pipe(filter((file) => file !== undefined)),
  };
}
