import type { CheckResult } from '../../case/check.ts';
import { checkCharts } from '../run-charts.ts';
import { type Content, html, page, table } from './html.ts';
import { chartFigure, checksTable, pictureFigure, verdict } from './sections.ts';

/** One verified run, or one study of order. */
export interface GalleryEntry {
  name: string;
  title?: string;
  /** The overrides of each run that was made. */
  runs: string[][];
  passed: boolean;
  failure?: string;
  checks: CheckResult[];
  /** A PNG of the flow. */
  picture?: Uint8Array;
  /** The path of the run's own report, relative to the gallery. */
  report?: string;
}

function labelOf({ name, runs }: GalleryEntry): string {
  const variants = runs.map((overrides) => overrides.join(' ')).filter(Boolean);
  return variants.length > 0 ? `${name} with ${variants.join(', then ')}` : name;
}

const outcome = ({ passed }: GalleryEntry): Content =>
  verdict(passed ? 'passed' : 'failed', passed);

function entrySection(entry: GalleryEntry, index: number): Content {
  const { name, title = name, failure, checks, picture, report } = entry;
  const figures = [
    picture && pictureFigure({ description: title, png: picture }),
    checkCharts(checks).map((chart) => chartFigure(chart, 380)),
  ];
  return html`<section id="run-${index}"><h2>${title}</h2>
<p class="facts">${outcome(entry)} · ${labelOf(entry)}${report && html` · <a href="${report}">report</a>`}</p>
${failure && html`<p class="failure">${failure}</p>`}
<div class="figures small">${figures}</div>
${checksTable(checks)}</section>`;
}

/** One page of everything that was verified, with pictures, checks and links to the reports. */
export function galleryPage(entries: GalleryEntry[]): string {
  const passed = entries.filter((entry) => entry.passed).length;
  const rows = entries.map((entry, index) => [
    html`<a href="#run-${index}">${labelOf(entry)}</a>`,
    entry.checks.length,
    outcome(entry),
  ]);
  return page('Verification', [
    html`<p class="facts">${verdict(`${passed} of ${entries.length} passed`, passed === entries.length)}</p>`,
    table(['Case', 'Checks', ''], rows),
    entries.map(entrySection),
  ]);
}
