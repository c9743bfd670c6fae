import { test } from 'node:test';
import { checkOperator, checkProx } from 'proxflow/testing';
import { lopsidedL1, runningSum } from './index.js';

test('lopsided-l1 conforms', () => checkProx(lopsidedL1({ up: 0.5, down: 3 })));
test('running-sum conforms', () => checkOperator(runningSum()));
