import type { History } from '../../io/history.ts';
import type { Summary } from '../../io/summary.ts';
import { formatNumber } from '../axes.ts';
import { checkCharts, historyCharts } from '../run-charts.ts';
import { type Content, html, page, table } from './html.ts';
import { chartFigure, checksTable, type Illustration, pictureFigure, verdict } from './sections.ts';

export interface Report {
  summary: Summary;
  caseText: string;
  history: History;
  pictures: Illustration[];
}

function section(heading: string, isWanted: boolean, content: Content): Content {
  return isWanted && html`<section><h2>${heading}</h2>${content}</section>`;
}

function outcome({
  status,
  failure,
  cells,
  steady,
  steps,
  time,
  timings,
  version,
  notes,
}: Summary): Content {
  const facts = [
    `${cells.join(' × ')} cells`,
    steady ? `${steps} iterations` : `${steps} steps to t = ${formatNumber(time, 6)}`,
    `${formatNumber(timings.solver, 2)} s in the solver`,
    `Meniscus ${version}`,
  ];
  const isSolved = status === 'converged' || status === 'completed';
  return [
    html`<p class="facts">${verdict(status.replace('-', ' '), isSolved)} · ${facts.join(' · ')}</p>`,
    failure && html`<p class="failure">${failure}</p>`,
    notes.map((note) => html`<p class="source">${note}</p>`),
  ];
}

/** A run's report: one page that needs no other file. */
export function reportPage({ summary, caseText, history, pictures }: Report): string {
  const { checks, steady } = summary;
  const charts = historyCharts(history, steady);
  const errors = Object.entries(summary.errors).map(([field, { max, l2 }]) => [
    field,
    formatNumber(max, 3),
    formatNumber(l2, 3),
  ]);
  const quantities = Object.entries(summary.quantities).map(([name, value]) => [
    name,
    formatNumber(value, 7),
  ]);
  return page(summary.title ?? summary.name, [
    outcome(summary),
    html`<div class="figures">${pictures.map(pictureFigure)}</div>`,
    section('Checks', checks.length > 0, [
      checksTable(checks),
      html`<div class="figures small">${checkCharts(checks).map((chart) => chartFigure(chart, 380))}</div>`,
    ]),
    section(
      'Errors against the exact solution',
      errors.length > 0,
      table(['Field', 'Maximum', 'Root mean square'], errors),
    ),
    section(
      steady ? 'Convergence' : 'History',
      charts.length > 0,
      html`<div class="figures small">${charts.map((chart) => chartFigure(chart, 380))}</div>`,
    ),
    section('Quantities', quantities.length > 0, table(['Quantity', 'Value'], quantities)),
    section('Case', true, html`<pre>${caseText}</pre>`),
  ]);
}
