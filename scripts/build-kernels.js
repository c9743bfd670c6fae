// Compiles each kernels/assembly/NAME.ts to WebAssembly and embeds it in kernels/generated/NAME.ts.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const sources = join(root, 'kernels/assembly');
const generated = join(root, 'kernels/generated');

// All modules of a run share one memory, so each gets its own window for static data (the tables of
// Math.exp, say) in the first MiB, which kernels/heap.ts leaves alone.
const STATIC_WINDOW_BYTES = 32 * 1024;

const sourceFiles = (folder) =>
  readdirSync(folder)
    .filter((file) => file.endsWith('.ts'))
    .sort();

async function compile(file, memoryBase) {
  const { default: asc } = await import('assemblyscript/asc');
  const flags = '-O3 --enable simd --runtime stub --importMemory --noExportMemory --noAssert --use abort=';
  let binary;
  const { error, stderr } = await asc.main(
    [
      file,
      '--baseDir',
      sources,
      '--outFile',
      'out.wasm',
      '--memoryBase',
      String(memoryBase),
      ...flags.split(' '),
    ],
    { writeFile: (_name, contents) => void (binary = contents) },
  );
  if (error) throw new Error(`${file}: ${error.message}\n${stderr.toString()}`);
  return binary;
}

mkdirSync(generated, { recursive: true });
const sharedText = sourceFiles(join(sources, 'shared')).map((file) =>
  readFileSync(join(sources, 'shared', file)),
);

for (const [index, file] of sourceFiles(sources).entries()) {
  const memoryBase = (index + 1) * STATIC_WINDOW_BYTES;
  const inputs = [memoryBase, readFileSync(join(sources, file)), ...sharedText];
  const header = `// Generated from kernels/assembly/${file} (${createHash('sha1').update(inputs.join()).digest('hex')}).\n`;
  const target = join(generated, file);
  if (existsSync(target) && readFileSync(target, 'utf8').startsWith(header)) continue;
  try {
    const base64 = Buffer.from(await compile(file, memoryBase)).toString('base64');
    const draft = `${target}.${process.pid}`;
    writeFileSync(draft, `${header}export const binary: string = '${base64}';\n`);
    renameSync(draft, target);
  } catch (error) {
    console.error(error.message);
    process.exitCode = 1;
  }
}
