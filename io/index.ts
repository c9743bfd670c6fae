export type {
  ArchiveData,
  ArrayData,
  Data,
  DenseArray,
  LabelledData,
  Picture,
  ReadOptions,
  SparseData,
  TableColumn,
  TableData,
} from './data.js';
export { readData } from './read.js';
export { type SplitOptions, type SplitTable, splitTable } from './table/split.js';
export { type ImageOptions, imageToArray } from './image/to-array.js';
export { type CsvOptions, writeCsv } from './write/csv.js';
export { writeJson } from './write/json.js';
export { writeNpy, writeNpz } from './write/numpy.js';
export { type PngOptions, writePng } from './write/png.js';
