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
