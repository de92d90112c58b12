/** What the user does to a canvas, in the canvas's own pixels. */
export interface Gestures {
  pan(right: number, down: number): void;
  magnify(factor: number, x: number, y: number): void;
  /** Where the pointer rests, or nothing when it has left or is dragging. */
  point(pixel?: [number, number]): void;
}

/** Dragging pans, and the wheel or two fingers zoom. */
export function watchGestures(canvas: HTMLCanvasElement, gestures: Gestures): void {
  const held = new Map<number, [number, number]>();
  const pixelOf = ({ clientX, clientY }: MouseEvent): [number, number] => {
    const { left, top } = canvas.getBoundingClientRect();
    return [(clientX - left) * devicePixelRatio, (clientY - top) * devicePixelRatio];
  };

  canvas.addEventListener('pointerdown', (event) => {
    canvas.setPointerCapture(event.pointerId);
    held.set(event.pointerId, pixelOf(event));
    gestures.point(pixelOf(event));
  });
  canvas.addEventListener('pointermove', (event) => {
    const [before, now] = [held.get(event.pointerId), pixelOf(event)];
    gestures.point(before ? undefined : now);
    if (!before) return;
    const other = [...held.values()].find((pixel) => pixel !== before);
    held.set(event.pointerId, now);
    if (!other) return gestures.pan(now[0] - before[0], now[1] - before[1]);
    const apart = ([x, y]: number[]): number => Math.hypot(x - other[0], y - other[1]) || 1;
    gestures.magnify(apart(now) / apart(before), ...other);
  });
  for (const ending of ['pointerup', 'pointercancel'] as const) {
    canvas.addEventListener(ending, (event) => held.delete(event.pointerId));
  }
  canvas.addEventListener('pointerleave', () => gestures.point());
  canvas.addEventListener(
    'wheel',
    (event) => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode === event.DOM_DELTA_PIXEL ? 1 : 30);
      gestures.magnify(2 ** (-pixels / 400), ...pixelOf(event));
    },
    { passive: false },
  );
}
