import * as algorithms from '../../algorithms/index.ts';
import * as proxflow from '../../index.ts';
import * as io from '../../io/index.ts';
import * as operators from '../../operators/index.ts';
import * as plugins from '../../plugins/index.ts';

globalThis.everything = { algorithms, io, operators, plugins, proxflow };
