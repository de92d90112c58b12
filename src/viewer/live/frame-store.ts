import type { Frame } from '../../grid/frame.ts';

/**
 * The frames of a live solve: those of its output times, and then its latest. When they outgrow
 * their memory, every second one goes.
 */
export class FrameStore {
  frames: Frame[] = [];
  private outputs: Frame[] = [];
  private seen = 0;
  private stride = 1;

  constructor(private readonly mostBytes = 3e8) {}

  add(frame: Frame, isOutput: boolean): void {
    if (isOutput && this.seen++ % this.stride === 0) this.outputs.push(frame);
    const bytes = Object.values(frame.fields).reduce((sum, field) => sum + field.byteLength, 0);
    if (this.outputs.length > Math.max(2, this.mostBytes / bytes)) {
      this.outputs = this.outputs.filter((_, index) => index % 2 === 0);
      this.stride *= 2;
    }
    this.frames = [...this.outputs.filter((kept) => kept.time < frame.time), frame];
  }
}
