// The public exports of every entry point, with their types, as text.
import { readFileSync } from 'node:fs';
import ts from 'typescript';

export const SNAPSHOT = 'test/package/fixtures/api.txt';

const IN_FULL = ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope;

/** The source file of each entry point in package.json. */
function entryPoints() {
  const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
  return Object.entries(exports)
    .filter(([, target]) => target.types)
    .map(([path, { types }]) => [
      `proxflow${path.slice(1)}`,
      types.replace('./dist/', '').replace('.d.ts', '.ts'),
    ])
    .sort();
}

export function publicApi() {
  const entries = entryPoints();
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, process.cwd());
  // Otherwise the members of a union come in the order in which unrelated files happened to be checked.
  const program = ts.createProgram(
    entries.map(([, file]) => file),
    { ...options, stableTypeOrdering: true },
  );
  const checker = program.getTypeChecker();
  const printer = ts.createPrinter({ removeComments: true });
  const typeOf = (symbol) => checker.typeToString(checker.getTypeOfSymbol(symbol), undefined, IN_FULL);

  function classText(symbol, declaration) {
    const members = checker
      .getPropertiesOfType(checker.getDeclaredTypeOfSymbol(symbol))
      .filter(
        (member) =>
          member.valueDeclaration?.getSourceFile() === declaration.getSourceFile() &&
          !member.name.startsWith('#'),
      )
      .map((member) => `${member.valueDeclaration.name.getText()}: ${typeOf(member)}`);
    const constructors = checker
      .getTypeOfSymbol(symbol)
      .getConstructSignatures()
      .map((signature) => `new ${checker.signatureToString(signature, undefined, IN_FULL)}`);
    const heritage = (declaration.heritageClauses ?? []).map((clause) => clause.getText());
    return [['class', symbol.name, ...heritage].join(' '), ...constructors, ...members].join('\n    ');
  }

  const printedIn = new Map();
  function exportText(exported, entry) {
    const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
    if (printedIn.has(symbol)) return `${exported.name}: as in ${printedIn.get(symbol)}`;
    printedIn.set(symbol, entry);
    const [declaration] = symbol.declarations;
    if (ts.isClassDeclaration(declaration)) return `${exported.name}: ${classText(symbol, declaration)}`;
    if (symbol.flags & ts.SymbolFlags.Value) return `${exported.name}: ${typeOf(symbol)}`;
    return `${exported.name}: ${printer.printNode(ts.EmitHint.Unspecified, declaration, declaration.getSourceFile()).replace(/^export /, '')}`;
  }

  return entries
    .map(([entry, file]) => {
      const source = program.getSourceFile(file);
      if (!source) throw new Error(`package.json exports ${entry}, but ${file} does not exist.`);
      const exports = checker
        .getExportsOfModule(checker.getSymbolAtLocation(source))
        .toSorted((a, b) => (a.name < b.name ? -1 : 1));
      return `# ${entry}\n${exports.map((symbol) => exportText(symbol, entry)).join('\n')}\n`;
    })
    .join('\n');
}
