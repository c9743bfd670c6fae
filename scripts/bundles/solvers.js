import * as proxflow from '../../index.ts';

globalThis.proxflow = proxflow;
