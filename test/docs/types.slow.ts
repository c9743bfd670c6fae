import { expect } from 'chai';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { blocks } from './blocks.js';

const root = fileURLToPath(new URL('../..', import.meta.url));

describe('the TypeScript in the docs', () => {
  const typed = new Map(
    blocks
      .filter(({ extension }) => extension.startsWith('ts'))
      .map((block, index) => [join(root, `block-${index}.${block.extension}`).replaceAll('\\', '/'), block]),
  );
  let program;

  before(() => {
    const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
    const options = {
      ...ts.parseJsonConfigFileContent(config, ts.sys, root).options,
      jsx: ts.JsxEmit.ReactJSX,
    };
    const host = ts.createCompilerHost(options);
    host.readFile = (file) => typed.get(file)?.code ?? ts.sys.readFile(file);
    program = ts.createProgram([...typed.keys()], options, host);
  });

  for (const [file, { place }] of typed) {
    it(`type-checks at ${place}`, () => {
      const source = program.getSourceFile(file);
      const faults = [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)];
      const text = faults
        .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'))
        .join('\n');
      expect(text, text).to.equal('');
    });
  }
});
