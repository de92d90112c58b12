import { fieldNames, resolveField } from '../../analysis/derived.ts';
import type { Frame } from '../../grid/frame.ts';
import { COLOUR_MAPS, type ColourMap, type ColourScale } from '../../render/colour-maps.ts';
import { defaultField, fieldLabel } from '../../render/picture.ts';
import { byId, inputById, offer, selectById } from '../dom.ts';
import type { Settings } from '../scene.ts';

const ENDS = ['low', 'high'];

function clearRange(): void {
  for (const id of ENDS) inputById(id).value = '';
}

export function watchSettings(onChange: () => void, canOrbit: boolean): void {
  selectById('colours').append(...COLOUR_MAPS.map((map) => new Option(map)));
  selectById('field').addEventListener('input', clearRange);
  for (const id of ['settings', 'space-settings']) byId(id).addEventListener('input', onChange);
  if (!canOrbit)
    Object.assign(inputById('orbit'), {
      checked: false,
      disabled: true,
      title: 'This needs WebGL 2',
    });
}

/** Sets the controls to suit the first frame of a flow. */
export function presetSettings(frame: Frame, steady: boolean, requested = ''): void {
  const names = fieldNames(frame);
  offer(
    selectById('field'),
    names.map((name) => [name, fieldLabel(frame, name)]),
  );
  try {
    selectById('field').value = resolveField(frame, requested);
  } catch {
    selectById('field').value = defaultField(frame);
  }
  clearRange();
  selectById('flow').value = steady ? 'streamlines' : 'none';
  const { phase } = frame.fields;
  byId('space-settings').hidden = frame.coordinates.length < 3;
  inputById('show-slice').checked = !phase;
  inputById('show-vortices').checked = !phase && !steady;
}

export function readSettings(frame: Frame): Settings {
  const isOn = (id: string): boolean => inputById(id).checked;
  const orbit = frame.coordinates.length === 3 && isOn('orbit');
  for (const control of document.querySelectorAll<HTMLElement>('.flat, .space')) {
    control.hidden = control.matches('.space') !== orbit;
  }
  byId('interface-setting').hidden ||= !frame.fields.phase;
  return {
    field: selectById('field').value,
    colours: (selectById('colours').value as ColourMap) || undefined,
    ends: ENDS.map((id) => inputById(id).valueAsNumber).map((end) =>
      Number.isNaN(end) ? undefined : end,
    ),
    flow: orbit ? 'none' : (selectById('flow').value as Settings['flow']),
    slice: {
      axis: selectById('slice-axis').value as Settings['slice']['axis'],
      fraction: inputById('slice-at').valueAsNumber,
      shown: isOn('show-slice'),
    },
    orbit,
    showInterface: isOn('show-interface'),
    vortexLevel: isOn('show-vortices') ? 10 ** inputById('vortex-level').valueAsNumber : undefined,
  };
}

/** The ends in use stand greyed in the boxes that are empty. */
export function showRange({ range }: ColourScale): void {
  for (const [side, id] of ENDS.entries()) {
    const end = range[side];
    inputById(id).placeholder =
      end !== 0 && Math.abs(end) < 1e-3 ? end.toExponential(1) : String(Number(end.toPrecision(3)));
  }
}
