import { type Axis, axisMarks, ruleWidth } from './axes.ts';
import { type ColourScale, colourize, colourTable, LEVELS } from './colour-maps.ts';
import { type Box, INK, type Mark } from './drawing/marks.ts';

/**
 * A colour bar that fills a box, upright if the box is tall. A pointed end says that the field
 * goes beyond it.
 */
export function colourBarMarks(room: Box, scale: ColourScale, axis: Axis, size: number): Mark[] {
  const upright = room.height > room.width;
  const [thickness, length] = upright ? [room.width, room.height] : [room.height, room.width];
  const [below, above] = scale.exceeded.map((pointed) => (pointed ? thickness : 0));
  const span = Math.max(1, length - below - above);
  const box = upright
    ? { ...room, top: room.top + above, height: span }
    : { ...room, left: room.left + below, width: span };

  const [low, high] = scale.range;
  const values = Float64Array.from({ length: span * thickness }, (_, n) => {
    const along = upright ? span - 1 - Math.floor(n / thickness) : n % span;
    return low + ((high - low) * (along + 0.5)) / span;
  });

  const rule = ruleWidth(size);
  const place = (along: number, side: number): number[] => {
    const across = side * (thickness + rule) - rule / 2;
    return upright
      ? [box.left + across, box.top + span - along]
      : [box.left + along, box.top + across];
  };
  const end = (along: number, point: number): number[] => [
    ...place(along, 0),
    ...place(along + point, 0.5),
    ...place(along, 1),
  ];
  const table = colourTable(scale.map);
  const outline = [
    ...end(-rule / 2, -below),
    ...place(span + rule / 2, 1),
    ...place(span + rule / 2 + above, 0.5),
    ...place(span + rule / 2, 0),
    ...place(-rule / 2, 0),
  ];
  return [
    { kind: 'fill', polygons: [end(0, -below)], colour: table[0] },
    { kind: 'fill', polygons: [end(span, above)], colour: table[LEVELS - 1] },
    { kind: 'image', left: box.left, top: box.top, bitmap: colourize(values, box.width, scale) },
    { kind: 'stroke', lines: [outline], colour: INK, width: rule },
    ...axisMarks(box, upright ? 'right' : 'bottom', axis, size),
  ];
}
