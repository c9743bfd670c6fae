// Joins a job while the C heap cannot grow, as when V8 happens to place its code just above it.
// Prints how many bytes the heap's end has moved.
import koffi from 'koffi';
import { mpi } from '../../hosts/mpi/index.js';

const PAGE = 4096;
const PRIVATE_ANONYMOUS_NOREPLACE = 0x100022;

const libc = koffi.load('libc.so.6');
const sbrk = libc.func('intptr_t sbrk(intptr_t)');
const mmap = libc.func('intptr_t mmap(intptr_t, size_t, int, int, int, long)');
// Otherwise malloc may give back free pages of its own accord.
const TRIM_THRESHOLD = -1;
libc.func('int mallopt(int, int)')(TRIM_THRESHOLD, -1);

const end = sbrk(0);
mmap(Math.ceil(end / PAGE) * PAGE, PAGE, 0, PRIVATE_ANONYMOUS_NOREPLACE, -1, 0);
await mpi();
process.stdout.write(String(sbrk(0) - end));
