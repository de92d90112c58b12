import { resolveField } from '../analysis/derived.ts';
import type { LoadedCase } from '../case/load.ts';
import { RUN_FILES } from '../io/layout.ts';
import type { Run } from '../io/open-run.ts';
import { reportPage } from './pages/report.ts';
import { fieldLabel, picturePng } from './picture.ts';
import { requestedField } from './requested-field.ts';

/** A name for the picture of a field that is safe as that of a file. */
export function pictureName(field: string): string {
  return field === 'p' ? 'pressure' : field.replace(/[^\p{L}\p{N}_-]/gu, '-');
}

/**
 * The files that show a run: pictures of its last frame, the main one first, and then its report.
 * There are two pictures: the main field, and the speed or, if that is the main one, the vorticity.
 */
export function drawRun(
  run: Pick<Run, 'summary' | 'frame' | 'history'>,
  loaded: LoadedCase,
): { name: string; content: Uint8Array | string }[] {
  const { summary } = run;
  const frame = run.frame();
  const fields = new Set([resolveField(frame, requestedField(loaded)), 'speed']);
  if (fields.size < 2) fields.add(frame.coordinates.length === 3 ? 'vorticity-z' : 'vorticity');
  // The frame may be an excerpt, whose middle is not quite the domain's.
  const depth = loaded.problem.axes.at(2)?.range;
  const slice = depth && { axis: 'z' as const, at: (depth[0] + depth[1]) / 2 };
  const pictures = [...fields].map((field) => ({
    name: `${pictureName(field)}.png`,
    description: fieldLabel(frame, field),
    png: picturePng(frame, { field, slice, title: summary.title, showTime: !summary.steady }),
  }));
  const report = reportPage({ summary, caseText: loaded.text, history: run.history(), pictures });
  return [
    ...pictures.map(({ name, png }) => ({ name, content: png })),
    { name: RUN_FILES.report, content: report },
  ];
}
