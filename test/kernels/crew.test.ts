// No helper comes here, so the calling thread plays the tapes itself, last part first.
import { expect } from 'chai';
import { SharedHeap } from '../../hosts/threads/shared-heap.js';
import { createProducts } from '../../kernels/decompositions/products.js';
import { DAUBECHIES } from '../../kernels/transforms/daubechies.js';
import { planDecimatedWavelet } from '../../kernels/transforms/decimated-wavelet.js';
import { planTransform } from '../../kernels/transforms/plan.js';
import { tvGrid, tvKernels } from '../../kernels/tv-sweep.js';
import { Workspace } from '../../kernels/workspace.js';

const filled = (array, seed) => {
  array.forEach((_, i) => (array[i] = Math.sin(seed * (i + 1) ** 1.5)));
  return array;
};

for (const size of [2, 3]) {
  describe(`a crew of ${size}`, () => {
    const heap = new SharedHeap(1024, size, 1e-3);
    const split = heap.split.bind(heap);
    let mostParts;
    heap.split = (count, parts, work) => {
      mostParts = Math.max(mostParts, parts);
      split(count, parts, work);
    };

    function expectSerialBits(compute) {
      mostParts = 1;
      const [shared, serial] = [() => heap, undefined].map((crewedHeap) => {
        const workspace = Workspace.open('simd', crewedHeap);
        const results = compute(workspace).map((array) => Buffer.from(array.slice().buffer));
        workspace.release();
        return Buffer.concat(results);
      });
      expect(mostParts).to.be.above(1);
      expect(shared.equals(serial)).to.equal(true);
    }

    const transformed = (basis, layout, allocate) => (workspace) => {
      const length = layout.shape.reduce((a, b) => a * b, layout.complex ? 2 : 1);
      const array = (count) => allocate?.(count) ?? workspace.allocate(count);
      const [x, back] = [filled(array(length), 1), array(length)];
      const y = array(basis === 'fourier' && !layout.complex ? 2 * length : length);
      const plan = planTransform(workspace, basis, layout);
      plan.forward(y, x);
      plan.inverse(back, y);
      return [y, back];
    };

    it('sweeps TV as one thread does, sums included', () => {
      for (const shape of [
        [2, 1],
        [3, 5],
        [4, 2],
        [7, 9],
        [11, 8],
        [9, 5, 3],
      ])
        for (const isotropic of [true, false])
          expectSerialBits((workspace) => {
            const grid = tvGrid(workspace, shape, isotropic);
            const [x, y, centre] = [1, 2, 1].map((copies, k) =>
              filled(workspace.allocate(copies * grid.rows * grid.width), k + 1),
            );
            const steps = { radius: 0.7, tau: 0.3, share: 0.2, theta: 0.9, sigma: 0.4 };
            for (let k = 0; k < 3; k++) workspace.load(tvKernels).sweep(x, y, centre, grid, steps);
            return [x, y, grid.work.subarray(0, 4)];
          });
    });

    it('transforms single lines and batches of lines as one thread does', () => {
      const lines = [6, 9, 16, 25, 37, 64, 74, 90, 128, 225, 1000].map((length) => [length]);
      for (const shape of [...lines, [67, 45], [128, 96], [74, 131], [13, 20, 17]])
        for (const basis of ['fourier', 'cosine'])
          for (const complex of [false, true])
            expectSerialBits(transformed(basis, { shape, complex, channels: false }));
    });

    it('keeps the order of calls when an array is outside the heap', () => {
      const layout = { shape: [67, 90], complex: false, channels: false };
      expectSerialBits(transformed('cosine', layout, (count) => new Float64Array(count)));
    });

    it('keeps the order of calls when they overflow a tape', () => {
      expectSerialBits(transformed('fourier', { shape: [15_000, 2, 8], complex: true, channels: false }));
    });

    it('takes wavelets as one thread does', () => {
      expectSerialBits((workspace) => {
        const layout = { shape: [131, 77], complex: false, channels: false };
        const [x, y] = [1, 2].map((seed) => filled(workspace.allocate(131 * 77), seed));
        const plan = planDecimatedWavelet(workspace, layout, DAUBECHIES.db3, 3);
        plan.apply(y, x);
        plan.adjoint(x, y);
        return [x, y];
      });
    });

    it('multiplies matrices as one thread does', () => {
      for (const [rows, inner] of [
        [33, 35],
        [301, 259],
      ])
        for (const transposeA of [false, true])
          expectSerialBits((workspace) => {
            const { multiply, gram } = createProducts(workspace);
            const [a, b, out, square] = [rows * inner, inner * 7, rows * 7, rows * rows].map((length, k) =>
              filled(workspace.allocate(length), k + 1),
            );
            multiply(out, a, b, { rows, columns: 7, inner, transposeA, alpha: 2, beta: 0.5 });
            if (transposeA) gram(square, a, inner, rows, 'columns');
            else gram(square, a, rows, inner, 'rows');
            return [out, square];
          });
    });
  });
}
