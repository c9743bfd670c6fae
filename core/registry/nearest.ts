function editDistance(from: string, to: string): number {
  let row = Array.from({ length: to.length + 1 }, (_, length) => length);
  for (let i = 0; i < from.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < to.length; j++)
      next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + (from[i] === to[j] ? 0 : 1)));
    row = next;
  }
  return row[to.length];
}

/** " Did you mean 'fista'?", or nothing when no candidate is close. */
export function suggestion(wanted: string, candidates: readonly string[]): string {
  let best = '';
  let bestDistance = Math.max(2, wanted.length / 2) + 0.5;
  for (const candidate of candidates) {
    const [from, to] = [wanted.slice(0, 100).toLowerCase(), candidate.toLowerCase()];
    const distance = Math.min(editDistance(from, to), from.length > 2 && to.startsWith(from) ? 2 : Infinity);
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best && ` Did you mean '${best}'?`;
}
