import { BehaviorSubject, combineLatest, map, startWith, type Observable } from 'rxjs';

/** Iterates over a stream that can be paused, holding it whenever the reader has not asked for more. */
export async function* pull<Value>(
  stream: (pause: Observable<boolean>) => Observable<Value>,
  userPause?: Observable<boolean>,
): AsyncGenerator<Value, void, undefined> {
  const reading = new BehaviorSubject(false);
  const pause = userPause
    ? combineLatest([reading, userPause.pipe(startWith(false))]).pipe(map(([a, b]) => a || b))
    : reading;
  const ready: Value[] = [];
  let ending: { error?: unknown } | undefined;
  let wake = (): void => undefined;
  const end = (how: { error?: unknown }): void => {
    ending = how;
    wake();
  };
  const subscription = stream(pause).subscribe({
    next(value) {
      ready.push(value);
      reading.next(true);
      wake();
    },
    error: (error: unknown) => end({ error }),
    complete: () => end({}),
  });
  try {
    while (ready.length > 0 || !ending) {
      if (ready.length > 0) {
        yield ready.shift()!;
        continue;
      }
      const arrival = new Promise<void>((resolve) => (wake = resolve));
      reading.next(false);
      await arrival;
    }
    if ('error' in ending) throw ending.error;
  } finally {
    subscription.unsubscribe();
  }
}
