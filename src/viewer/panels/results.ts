import { type Chart, drawChart } from '../../render/chart.ts';
import { html } from '../../render/pages/html.ts';
import { checksTable } from '../../render/pages/sections.ts';
import { checkCharts, historyCharts } from '../../render/run-charts.ts';
import { byId, offer, selectById, showText } from '../dom.ts';
import type { Progress } from '../source.ts';
import { contextOf, paintMarks } from '../views/canvas.ts';

/** The side of the page: a chart of the history or of a check, the checks, and the run's notes. */
export class Results {
  private charts = new Map<string, Chart>();
  private time?: number;

  constructor() {
    selectById('quantity').addEventListener('input', () => this.drawChart());
    addEventListener('resize', () => this.drawChart());
  }

  show(progress?: Progress): void {
    const history = progress?.history ?? {};
    const { steady = true, checks = [], notes = [], failure } = progress?.summary ?? {};
    this.charts = new Map([
      ...historyCharts(history, steady).map((chart): [string, Chart] => [
        chart.y?.label ?? '',
        chart,
      ]),
      ...checkCharts(checks).map((chart): [string, Chart] => [`check: ${chart.title}`, chart]),
    ]);
    byId('charts').hidden = this.charts.size === 0;
    if (this.charts.size > 0)
      offer(
        selectById('quantity'),
        [...this.charts.keys()].map((name) => [name, name]),
      );
    showText(byId('failure'), failure);
    showText(byId('notes'), notes.join(' '));
    // The report's own table, in which every name and number is escaped.
    byId('checks').innerHTML = html`${checksTable(checks)}`.source;
    this.drawChart();
  }

  /** Marks the time of the frame that is shown on a chart against time. */
  markTime(time: number): void {
    this.time = time;
    this.drawChart();
  }

  private drawChart(): void {
    const chart = this.charts.get(selectById('quantity').value);
    const canvas = byId<HTMLCanvasElement>('chart');
    const width = Math.round(canvas.clientWidth * devicePixelRatio);
    if (!chart || width < 100) return;
    const cursor = chart.x?.label === 'time' ? this.time : undefined;
    const drawing = drawChart({
      ...chart,
      cursor,
      width,
      height: Math.round(0.8 * width),
      textSize: 12 * devicePixelRatio,
    });
    Object.assign(canvas, { width, height: drawing.height });
    paintMarks(contextOf(canvas), drawing.marks);
  }
}
