// An outcome as the bytes of each format.
import type { DenseArray } from '../../io/data.js';
import { writeCsv } from '../../io/write/csv.js';
import { writeJson } from '../../io/write/json.js';
import { writeNpy, writeNpz } from '../../io/write/numpy.js';
import type { Outcome } from '../solve.js';
import { tell } from '../terminal.js';
import { answerOf, namesOf, xOf } from './answer.js';
import { checkFormat } from './formats.js';
import { pngOf, rangeOf } from './picture.js';
import type { Audience } from './reporter.js';
import { withoutVectors } from './summary.js';
import { numberText } from './text.js';

const INTERCEPT = '(intercept)';

/** A row for each λ: λ, the intercept if there is one, and the coefficients. */
function pathCsv({ finals, last }: Outcome, names: readonly string[] | undefined): Uint8Array {
  const leading = ['lambda', 'intercept'].filter((field) => typeof last[field] === 'number');
  const entries =
    names ?? Array.from({ length: last.x.length / (last.complex ? 2 : 1) }, (_, at) => `x${at + 1}`);
  const header = [
    ...leading.map((field) => (field === 'intercept' ? INTERCEPT : field)),
    ...entries.flatMap((name) => (last.complex ? [`${name} (real)`, `${name} (imaginary)`] : name)),
  ];
  return writeCsv(
    finals.map((event) => [...leading.map((field) => event[field] as number), ...event.x]),
    { header },
  );
}

function csvOf(outcome: Outcome, known: readonly string[] | undefined): Uint8Array {
  if (outcome.isPath) return pathCsv(outcome, known);
  const { x, intercept, complex } = outcome.last;
  const hasIntercept = typeof intercept === 'number';
  if (complex || !(known || hasIntercept)) return writeCsv(xOf(outcome.last));
  const names = known ?? Array.from(x, (_, at) => `x${at + 1}`);
  return writeCsv(hasIntercept ? [intercept, ...x] : x, {
    header: ['column', 'coefficient'],
    labels: hasIntercept ? [INTERCEPT, ...names] : names,
  });
}

function pictureOf(x: DenseArray, path: string, { flags, files, terminal }: Audience): Promise<Uint8Array> {
  const range = flags.range ?? rangeOf(x, files);
  if (!flags.range && range.join() !== '0,1') {
    const [black, white] = range.map((end) => numberText(end));
    tell(terminal, 'note', `${path} shows ${black} as black and ${white} as white. --range sets these.`);
  }
  return pngOf(x, range, [...files.pictures.values()].some(({ bitDepth }) => bitDepth === 16) ? 16 : 8);
}

export async function encode(path: string, outcome: Outcome, audience: Audience): Promise<Uint8Array> {
  const names = namesOf(outcome.last, audience.files.columnNames);
  switch (checkFormat(path)) {
    case 'csv':
      return csvOf(outcome, names);
    case 'npy':
      return writeNpy(outcome.isPath ? answerOf(outcome).x : xOf(outcome.last));
    case 'npz':
      return writeNpz(answerOf(outcome));
    case 'png':
      return pictureOf(xOf(outcome.last), path, audience);
    case 'json': {
      // Through text, which turns an objective that has no finite value into null.
      const facts = JSON.parse(JSON.stringify(withoutVectors(outcome.last))) as object;
      return writeJson({ ...facts, status: outcome.status, names, ...answerOf(outcome) });
    }
  }
}
