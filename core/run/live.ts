import { combineLatest, isObservable, map, of, throwIfEmpty, type Observable } from 'rxjs';
import { isList, isMatrixLike } from '../arrays.js';
import { InputError } from '../errors.js';
import { isPlainObject, withFields } from '../spec.js';

/** The fields of a spec or list of specs; arrays of numbers are data, and are not searched. */
function fieldsOf(value: unknown): [string, unknown][] {
  if (isPlainObject(value)) return Object.entries(value);
  return Array.isArray(value) && typeof value[0] !== 'number' && !isList(value[0])
    ? Object.entries(value)
    : [];
}

/** Every Observable in a problem, with its path. */
export function liveInputs(value: unknown, path = ''): [path: string, input: Observable<unknown>][] {
  if (isObservable(value)) return [[path, value]];
  return fieldsOf(value).flatMap(([key, field]) => liveInputs(field, path ? `${path}.${key}` : key));
}

/** The problem with values in place of its Observables. Parts without any keep their identity, and so stay cached. */
function filledIn(value: unknown, values: Map<unknown, unknown>): unknown {
  if (values.has(value)) return values.get(value);
  const changes = fieldsOf(value).flatMap(([key, field]) => {
    const filled = filledIn(field, values);
    return Object.is(filled, field) ? [] : [[key, filled] as const];
  });
  if (changes.length === 0) return value;
  return Array.isArray(value)
    ? Object.assign([...(value as unknown[])], Object.fromEntries(changes))
    : withFields(value as object, Object.fromEntries(changes));
}

/** Apps refill one buffer for each frame, and a value may have to wait its turn. */
function copied(value: unknown): unknown {
  // Node's Buffer overrides slice with a view, so the typed arrays' own method is called.
  if (ArrayBuffer.isView(value)) return isList(value) ? Uint8Array.prototype.slice.call(value) : value;
  if (Array.isArray(value)) return value.map(copied);
  if (isMatrixLike(value))
    return Array.from({ length: value.rows }, (_, i) =>
      Float64Array.from({ length: value.columns }, (_, j) => value.get(i, j)),
    );
  if (isPlainObject(value))
    return withFields(
      value,
      Object.fromEntries(Object.entries(value).map(([key, field]) => [key, copied(field)])),
    );
  // A canvas's ImageData.
  const { data, width, height } = Object(value) as Record<string, unknown>;
  return ArrayBuffer.isView(data) && typeof width === 'number'
    ? { data: copied(data), width, height }
    : value;
}

/** The problem as plain data, again for each value of a live input once all have one. */
export function revisionsOf<Problem>(problem: Problem): Observable<Problem> {
  const inputs = new Map(liveInputs(problem).map(([path, input]) => [input, path]));
  if (inputs.size === 0) return of(problem);
  const checked = [...inputs].map(([input, path]) =>
    input.pipe(
      map(copied),
      throwIfEmpty(() => new InputError(`The live input ${path} completed without a value.`)),
    ),
  );
  return combineLatest(checked).pipe(
    map(
      (values) =>
        filledIn(problem, new Map([...inputs.keys()].map((input, i) => [input, values[i]]))) as Problem,
    ),
  );
}
