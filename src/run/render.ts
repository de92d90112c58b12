import type { Frame } from '../grid/frame.ts';
import type { PictureOptions } from '../render/picture.ts';

/** The bytes of a PNG of a frame. The code that draws is loaded at the first call. */
export async function render(frame: Frame, options: PictureOptions = {}): Promise<Uint8Array> {
  const { picturePng } = await import('../render/picture.ts');
  return picturePng(frame, options);
}
