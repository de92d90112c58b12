/** After this many sleeps, a worker tries its longest spin again. */
const SLEEPS_BETWEEN_TRIALS = 256;

/**
 * How often to look for a message before sleeping. Waking takes tens of microseconds, so spinning
 * pays while the sender is running, and is all waste when the sender is waiting for a core.
 */
export class Patience {
  private usual: number;
  private sleeps = 1;

  constructor(
    private readonly fewest: number,
    private readonly most: number,
  ) {
    this.usual = most;
  }

  /** Two workers that both sleep early keep each other waiting, until one of them tries not to. */
  get looks(): number {
    return this.sleeps % SLEEPS_BETWEEN_TRIALS === 0 ? this.most : this.usual;
  }

  /** The message came after some looks in vain. */
  rewarded(looks: number): void {
    if (looks === 0) return;
    this.usual = Math.min(this.most, Math.max(1.25 * this.usual, 4 * looks));
    this.sleeps = 1;
  }

  exhausted(): void {
    this.usual = Math.max(this.fewest, this.usual / 2);
    this.sleeps++;
  }
}
