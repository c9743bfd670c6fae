// Solving from React. Copy this file into an app.
import { useEffect, useState } from 'react';
import { BehaviorSubject, type Observable } from 'rxjs';

/** A prop or a piece of state as a live input. Its identity never changes. */
export function useLive<Value>(value: Value): Observable<Value> {
  const [subject] = useState(() => new BehaviorSubject(value));
  useEffect(() => {
    if (!Object.is(subject.value, value)) subject.next(value);
  }, [subject, value]);
  return subject;
}

/**
 * The latest event of a pipeline, or its error. A new pipeline starts a new run; unmounting cancels it.
 *
 * @example
 * const lambda = useLive(sliderValue);
 * const pipeline = useMemo(() => lasso({ A, b, lambda }, { executor, emit: { everyMs: 16 } }), [A, b, lambda]);
 * const { event, error } = usePipeline(pipeline);
 */
export function usePipeline<Event>(pipeline: Observable<Event>): { event?: Event; error?: unknown } {
  const [latest, setLatest] = useState<{ of?: Observable<Event>; event?: Event; error?: unknown }>({});
  useEffect(() => {
    const subscription = pipeline.subscribe({
      next: (event) => setLatest({ of: pipeline, event }),
      error: (error: unknown) => setLatest({ of: pipeline, error }),
    });
    return () => subscription.unsubscribe();
  }, [pipeline]);
  return latest.of === pipeline ? { event: latest.event, error: latest.error } : {};
}
