import { expect } from 'chai';
import { meanTransforms, sensingTrial } from '../../../bench/reproduce/papers/multilevel-cd.js';

describe('multilevel-cd on compressed sensing with 10 spikes among 512', () => {
  const measure = (transform, rows) =>
    meanTransforms(['CD', 'FBS'], 100, (random) => sensingTrial(random, [transform, 512, rows, 10]));

  it('takes about 8 sweeps on 90 Fourier rows, where forward-backward takes about 90 transforms', () => {
    const { CD, FBS } = measure('fft', 90);
    expect(CD).to.be.within(6.5, 10);
    expect(FBS).to.be.within(Math.max(75, 8 * CD), 105);
  });

  it('takes about 12 sweeps on 90 Hadamard rows, and forward-backward at least 8 times as many transforms', () => {
    const { CD, FBS } = measure('hadamard', 90);
    expect(CD).to.be.within(9, 15);
    expect(FBS).to.be.at.least(8 * CD);
  });

  it('takes 5 or 6 sweeps on 180 rows of either', () => {
    for (const transform of ['fft', 'hadamard'])
      expect(measure(transform, 180).CD, transform).to.be.within(4.5, 6.5);
  });
});
