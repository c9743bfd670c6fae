// Runs the blocks that come on standard input, each until nothing is left of it in the event loop, and writes
// their errors to descriptor 3. The working folder is scratch.
import { once } from 'node:events';
import { readFileSync, writeFileSync, writeSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import ts from 'typescript';

const compilerOptions = { target: 'ES2022', module: 'ESNext', experimentalDecorators: true };
const errors = [];
process.on('uncaughtException', (error) => errors.push(error));

for (const [index, { place, code }] of JSON.parse(readFileSync(0, 'utf8')).entries()) {
  let finished = false;
  try {
    // Resolved from here, where 'proxflow' means the source and the dependencies are in reach.
    const script = ts
      .transpileModule(code, { compilerOptions })
      .outputText.replace(/(?<=^(?:import|import .* from) )['"]([^.'"][^'"]*)['"]/gm, (_, name) =>
        JSON.stringify(import.meta.resolve(name)),
      );
    writeFileSync(`block-${index}.mjs`, script);
    import(pathToFileURL(`block-${index}.mjs`).href).then(
      () => (finished = true),
      (error) => errors.push(error),
    );
  } catch (error) {
    errors.push(error);
  }
  await once(process, 'beforeExit');
  if (!finished && errors.length === 0) errors.push('It waits for something that never comes.');
  writeSync(
    3,
    `${JSON.stringify([place, errors.splice(0).map((error) => error?.stack ?? String(error))])}\n`,
  );
  // The loop has to come alive again, or the process would end here.
  await new Promise(setImmediate);
}
