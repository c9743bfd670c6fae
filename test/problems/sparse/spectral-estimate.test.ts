import { expect } from 'chai';
import { distance, gaussianVector, seededRandom } from '../../../bench/reproduce/instances.js';
import { InputError, lasso, spectralEstimate } from '../../../index.js';

const times = (count) => Array.from({ length: count }, (_, t) => t);

/** The sum of the event's sinusoids, with real and imaginary parts interleaved when complex. */
function synthesis({ frequencies, amplitudes, phases }, { count, complex, sampleRate = 1, decay = 0 }) {
  return times(count).flatMap((t) =>
    (complex ? [Math.cos, Math.sin] : [Math.cos]).map((wave) =>
      frequencies.reduce(
        (sum, f, k) =>
          sum +
          amplitudes[k] *
            Math.exp((-decay * t) / sampleRate) *
            wave((2 * Math.PI * f * t) / sampleRate + phases[k]),
        0,
      ),
    ),
  );
}

describe('spectralEstimate', () => {
  const random = seededRandom(6);

  it('has the optimum of the lasso on the written-out dictionary, by default and by the multilevel sweep', () => {
    const [count, grid, decay] = [7, 32, 0.1];
    const data = times(count).flatMap((t) =>
      times(grid).flatMap((k) =>
        [Math.cos, Math.sin].map((wave) => Math.exp(-decay * t) * wave((2 * Math.PI * k * t) / grid)),
      ),
    );
    const A = { data, shape: [count, grid], complex: true };
    for (const complex of [false, true]) {
      const signal = { data: gaussianVector(random, complex ? 2 * count : count), shape: [count], complex };
      const best = lasso({ A, b: signal, lambda: 1 }, { tolerance: 1e-9 }).solveSync().objective;
      for (const algorithm of [undefined, 'multilevel-cd']) {
        const fit = spectralEstimate({ signal, lambda: 1, decay }, { algorithm }).solveSync();
        expect(fit).to.deep.include({ status: 'converged', shape: [grid], complex: true });
        expect(fit.objective).to.be.closeTo(best, 1e-6 * best);
      }
    }
  });

  it('finds the frequency, amplitude and phase of real and complex decaying tones', () => {
    for (const [complex, frequencies] of [
      [false, [50, 175]],
      [true, [-310, 175]],
    ]) {
      const tones = { frequencies, amplitudes: [2, 0.5], phases: [1, -2] };
      const model = { decay: 3, sampleRate: 1000 };
      const signal = { data: synthesis(tones, { count: 100, complex, ...model }), shape: [100], complex };
      const fit = spectralEstimate(
        { signal, lambda: 0.05, gridSize: 200, ...model },
        { tolerance: 1e-10 },
      ).solveSync();
      expect([...fit.frequencies]).to.eql(frequencies);
      expect(distance(fit.amplitudes, tones.amplitudes)).to.be.below(0.005);
      expect(distance(fit.phases, tones.phases)).to.be.below(0.005);
    }
  });

  it('lists sinusoids that add up to the signal, the constant and the highest frequency among them', () => {
    for (const complex of [false, true]) {
      for (const count of [1, 5, 6]) {
        const data = gaussianVector(random, complex ? 2 * count : count);
        const fit = spectralEstimate({
          signal: { data, shape: [count], complex },
          lambda: 0,
          gridSize: count,
        }).solveSync();
        expect(distance(synthesis(fit, { count, complex }), data)).to.be.below(1e-5);
      }
    }
  });

  it('lists nothing when the penalty outweighs the signal', () => {
    expect(spectralEstimate({ signal: [1, -1, 2], lambda: 4.1 }).solveSync().frequencies).to.have.length(0);
  });

  it('refuses several series, and a grid coarser than the samples', () => {
    const solving = (data) => () => spectralEstimate({ lambda: 1, ...data }).solveSync();
    expect(
      solving({
        signal: [
          [1, 2],
          [3, 4],
        ],
      }),
    ).to.throw(InputError, /2 × 2.*one series/);
    expect(solving({ signal: [1, 2, 3], gridSize: 2 })).to.throw(InputError, /gridSize is 2.*3/);
  });
});
