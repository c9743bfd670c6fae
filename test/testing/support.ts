import { expect } from 'chai';
import { ConformanceError } from '../../testing/index.js';

/** Expects the kit to fail in the named check, and returns that failure's message. */
export async function caught(check, run) {
  const error = await (async () => run())().then(
    () => expect.fail(`the kit passed a plugin that breaks '${check}'`),
    (thrown) => thrown,
  );
  expect(error, String(error)).to.be.instanceOf(ConformanceError);
  expect(error.message).to.include(`[${check}]`);
  return error.failures.find((failure) => failure.check === check).message;
}
