import { printable } from '../../io/messages.js';

/** HTML that is safe to insert. */
export interface Markup {
  readonly source: string;
}

type Content = Markup | string | number | false | undefined | readonly Content[];

function sourceOf(content: Content): string {
  if (content === false || content === undefined) return '';
  if (typeof content === 'object')
    return 'source' in content ? content.source : content.map(sourceOf).join('');
  return printable(String(content)).replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

/** A template tag that escapes whatever it is given, other than what it made itself. */
export function markup(parts: TemplateStringsArray, ...contents: Content[]): Markup {
  return { source: parts.reduce((source, part, at) => source + sourceOf(contents[at - 1]) + part) };
}

export function section(heading: string, ...contents: Content[]): Markup {
  return markup`<section><h2>${heading}</h2>${contents}</section>\n`;
}

export function table(rows: readonly (readonly Content[])[], header?: readonly string[]): Markup {
  const head = header && markup`<tr>${header.map((cell) => markup`<th>${cell}</th>`)}</tr>`;
  const body = rows.map((row) => markup`<tr>${row.map((cell) => markup`<td>${cell}</td>`)}</tr>\n`);
  return markup`<div class="scroll"><table>${head}${body}</table></div>`;
}

const STYLE = markup`
:root { color-scheme: light dark; font: 15px/1.5 system-ui, sans-serif; --faint: #8884 }
body { max-width: 52rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere }
h1 { font-size: 1.4rem } h2 { font-size: 1.1rem; margin: 2rem 0 .5rem }
.scroll { overflow-x: auto }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; white-space: nowrap }
th, td { padding: .15rem 1rem .15rem 0; text-align: left; border-bottom: 1px solid var(--faint) }
svg { display: block; max-width: 100% }
svg text { fill: currentColor; font-size: 13px }
.grid { stroke: var(--faint) }
.legend { display: flex; flex-wrap: wrap; gap: 0 1.2rem; margin: 0 0 1rem }
.legend svg { display: inline; margin-right: .3rem; vertical-align: middle }
.pictures { display: grid; grid-template-columns: repeat(auto-fill, minmax(18rem, 1fr)); gap: 1rem }
figure { margin: 0 } img { width: 100%; display: block } img.small { image-rendering: pixelated }
`;

/** A whole page. It has no script, and its policy lets it load nothing. */
export function page(title: string, notes: readonly string[], sections: readonly Content[]): string {
  const remarks =
    notes.length > 0 && section('Notes', markup`<ul>${notes.map((note) => markup`<li>${note}</li>`)}</ul>`);
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>proxflow: ${title}</title>
<style>${STYLE}</style>
</head>
<body>
<h1>${title}</h1>
${[sections[0], remarks, sections.slice(1)]}</body>
</html>
`.source;
}
