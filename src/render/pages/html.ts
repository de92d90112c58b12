import { escapeXml } from '../../io/xml.ts';

/** Text that is known to be safe markup. Any other text is escaped on its way into a page. */
export class Markup {
  constructor(readonly source: string) {}
}

export type Content = Markup | string | number | false | undefined | Content[];

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (Array.isArray(content)) return content.map(sourceOf).join('\n');
  return content === false || content === undefined ? '' : escapeXml(String(content));
}

/** A template of markup, whose values are escaped unless they are markup themselves. */
export function html(parts: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(parts.map((part, k) => part + sourceOf(values[k])).join(''));
}

const STYLE = `
body { font: 15px/1.5 system-ui, sans-serif; color: #1c1e22; background: #fff;
  max-width: 1100px; margin: 2.5rem auto; padding: 0 1.2rem; }
h1 { font-size: 1.8rem; margin: 0; overflow-wrap: anywhere; }
h2 { font-size: 1.2rem; margin: 2.4rem 0 .8rem; border-bottom: 1px solid #dde0e5; }
a { color: #0072b2; }
.facts, .source { color: #5a606a; margin: .3rem 0; }
.source { font-size: .9rem; }
.figures { display: grid; gap: 1rem; margin: 1rem 0;
  grid-template-columns: repeat(auto-fill, minmax(min(100%, 420px), 1fr)); }
.figures.small { grid-template-columns: repeat(auto-fill, minmax(min(100%, 300px), 1fr)); }
figure { margin: 0; break-inside: avoid; }
figure.wide { grid-column: 1 / -1; }
figure > svg, figure > img { display: block; width: 100%; height: auto; }
figure > img { max-height: 640px; object-fit: contain; }
.table { overflow-x: auto; margin: .8rem 0; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: .25rem 0 .25rem 1.8rem; text-align: right; border-bottom: 1px solid #eceef1; }
th { font-weight: 600; border-color: #1c1e22; }
tr > :first-child { padding-left: 0; text-align: left; }
pre { background: #f5f6f8; padding: 1rem; overflow-x: auto; font-size: .85rem; }
.good { color: #00704f; font-weight: 600; }
.bad { color: #b3261e; font-weight: 600; }
.failure { border-left: 4px solid #b3261e; background: #fdf2f1; padding: .6rem 1rem; }
`;

/** A whole page. Its policy lets it run no script and fetch nothing. */
export function page(title: string, body: Content): string {
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>${title}</title>
<link rel="icon" href="data:,">
<style>${new Markup(STYLE)}</style>
</head>
<body>
<h1>${title}</h1>
${body}
</body>
</html>
`.source;
}

export function table(header: string[], rows: Content[][]): Markup {
  return html`<div class="table"><table>
<thead><tr>${header.map((name) => html`<th>${name}</th>`)}</tr></thead>
<tbody>${rows.map((row) => html`<tr>${row.map((cell) => html`<td>${cell}</td>`)}</tr>`)}</tbody>
</table></div>`;
}
