import { expect } from 'chai';
import { execFileSync } from 'node:child_process';

const library = new URL('../../../index.ts', import.meta.url).href;

describe('the memory of tvDenoise', () => {
  for (const isotropic of [true, false]) {
    it(`peaks within ten image-sized arrays at 4096 × 4096, process and input included (isotropic: ${isotropic})`, () => {
      // VmHWM, since maxRSS starts from the size of the parent process.
      const script = `
        import { readFileSync } from 'node:fs';
        const { tvDenoise } = await import('${library}');
        const data = new Float64Array(4096 ** 2);
        for (let i = 0; i < data.length; i++) data[i] = (i % 1009) / 1009;
        const image = { data, shape: [4096, 4096] };
        const last = await tvDenoise({ image, lambda: 0.1, isotropic: ${isotropic} }, { maxIterations: 5 }).solve();
        const kilobytes = parseInt(readFileSync('/proc/self/status', 'utf8').split('VmHWM:')[1]);
        console.log(JSON.stringify([last.iteration, (1024 * kilobytes) / data.byteLength]));`;
      const flags = ['--import', 'tsx', '--input-type=module', '--eval', script];
      const [iterations, arrays] = JSON.parse(execFileSync(process.execPath, flags, { encoding: 'utf8' }));
      expect(iterations).to.equal(5);
      expect(arrays).to.be.below(10);
    });
  }
});
