// npm run reproduce [paper ...] [-- --write]: runs each paper's experiment and prints its figures beside ours.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { Argument, program } from 'commander';
import type { Paper } from './paper.js';
import { tableOf, withTable } from './table.js';

const PAPERS = new URL('papers/', import.meta.url);
const PAGE = new URL('../../docs/papers.md', import.meta.url);

const known = readdirSync(PAPERS)
  .filter((file) => file.endsWith('.ts'))
  .map((file) => file.slice(0, -'.ts'.length))
  .sort();

async function reproduce(name: string, write: boolean): Promise<void> {
  const { default: paper } = (await import(new URL(`${name}.ts`, PAPERS).href)) as { default: Paper };
  const heading = `${paper.authors}, "${paper.title}"`;
  console.log(`${name}: ${heading}\n`);
  const table = tableOf(await paper.run());
  console.log(`${table}\n`);
  // Read only now: the page may have been edited while the experiment ran.
  if (write) writeFileSync(PAGE, withTable(readFileSync(PAGE, 'utf8'), name, heading, table));
}

await program
  .name('npm run reproduce --')
  .addArgument(new Argument('[papers...]', 'all by default').choices(known))
  .option('--write', "also rewrite each paper's table in docs/papers.md", false)
  .action(async (names: string[], { write }: { write: boolean }) => {
    for (const name of names.length > 0 ? names : known) await reproduce(name, write);
  })
  .parseAsync();
