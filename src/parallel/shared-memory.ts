// The transport between threads: each rank posts in its own box, and the others read it there.
import { decodeFailure, encodeFailure, NOTICE_BYTES } from './failure.ts';
import { Patience } from './patience.ts';
import type { Transport } from './transport.ts';

/** A longer message goes in several rounds. */
const BOX_BYTES = 2 ** 17;

/** Integers from one rank's signals to the next rank's, which keeps them in separate cache lines. */
const SPACING = 32;

/** A rank's signals: the rounds that it has posted, and how many threads sleep until the next. */
const SIGNAL = { exchange: 0, gather: 1, sleepers: 2 } as const;

const HEALTH = { sound: 0, failing: 1, failed: 2 } as const;

/** From a few microseconds to a few milliseconds. */
const LOOKS = { fewest: 2 ** 8, most: 2 ** 19 };

/** A sleeper looks this often for a failure whose wake-up call it just missed. */
const NAP_MILLISECONDS = 200;

/** The three boxes of a rank each come twice, so that it can post while its last is being read. */
const BOX = { toPrevious: 0, toNext: 2, part: 4, count: 6 } as const;

function signalBytes(size: number): number {
  return 4 * SPACING * (size + 1);
}

export function createSharedMemory(size: number): SharedArrayBuffer {
  return new SharedArrayBuffer(signalBytes(size) + NOTICE_BYTES + size * BOX.count * BOX_BYTES);
}

export class SharedMemoryTransport implements Transport {
  private readonly signals: Int32Array;
  private readonly health: number;
  private readonly notice: Uint8Array;
  private readonly firstBox: number;
  private readonly patience = new Patience(LOOKS.fewest, LOOKS.most);

  constructor(
    private readonly memory: SharedArrayBuffer,
    readonly rank: number,
    readonly size: number,
  ) {
    this.signals = new Int32Array(memory, 0, signalBytes(size) / 4);
    this.health = size * SPACING;
    this.notice = new Uint8Array(memory, signalBytes(size), NOTICE_BYTES);
    this.firstBox = signalBytes(size) + NOTICE_BYTES;
  }

  exchange(
    toPrevious: Uint8Array,
    toNext: Uint8Array,
    fromPrevious: Uint8Array,
    fromNext: Uint8Array,
  ): void {
    const { rank, size } = this;
    const previous = (rank + size - 1) % size;
    const next = (rank + 1) % size;
    for (let start = 0; start < toNext.length; start += BOX_BYTES) {
      const length = Math.min(BOX_BYTES, toNext.length - start);
      const round = this.nextRound(SIGNAL.exchange);
      this.box(rank, BOX.toPrevious, round, length).set(toPrevious.subarray(start, start + length));
      this.box(rank, BOX.toNext, round, length).set(toNext.subarray(start, start + length));
      this.post(SIGNAL.exchange, round);
      this.waitFor(previous, SIGNAL.exchange, round);
      fromPrevious.set(this.box(previous, BOX.toNext, round, length), start);
      this.waitFor(next, SIGNAL.exchange, round);
      fromNext.set(this.box(next, BOX.toPrevious, round, length), start);
    }
  }

  gather(part: Float64Array, whole: Float64Array): void {
    const { memory, rank, size } = this;
    for (let start = 0; start < part.length; start += BOX_BYTES / 8) {
      const length = Math.min(BOX_BYTES / 8, part.length - start);
      const own = length === part.length ? part : part.subarray(start, start + length);
      const round = this.nextRound(SIGNAL.gather);
      new Float64Array(memory, this.addressOf(rank, BOX.part, round), length).set(own);
      this.post(SIGNAL.gather, round);
      whole.set(own, rank * part.length + start);
      for (let other = 0; other < size; other++) {
        if (other === rank) continue;
        this.waitFor(other, SIGNAL.gather, round);
        const theirs = new Float64Array(memory, this.addressOf(other, BOX.part, round), length);
        whole.set(theirs, other * part.length + start);
      }
    }
  }

  /** Only the first failure is kept: the others follow from it. */
  fail(error: unknown): void {
    const { signals, health } = this;
    if (Atomics.compareExchange(signals, health, HEALTH.sound, HEALTH.failing) !== HEALTH.sound) {
      return;
    }
    this.notice.set(encodeFailure(error, this.rank));
    Atomics.store(signals, health, HEALTH.failed);
    for (let rank = 0; rank < this.size; rank++) {
      Atomics.notify(signals, rank * SPACING + SIGNAL.exchange);
      Atomics.notify(signals, rank * SPACING + SIGNAL.gather);
    }
  }

  private addressOf(rank: number, box: number, round: number): number {
    return this.firstBox + (rank * BOX.count + box + (round & 1)) * BOX_BYTES;
  }

  private box(rank: number, box: number, round: number, length: number): Uint8Array {
    return new Uint8Array(this.memory, this.addressOf(rank, box, round), length);
  }

  /** Rounds are counted in 32 bits, and wrap around in a long run. */
  private nextRound(signal: number): number {
    return (this.signals[this.rank * SPACING + signal] + 1) | 0;
  }

  private post(signal: number, round: number): void {
    const { signals } = this;
    const own = this.rank * SPACING;
    Atomics.store(signals, own + signal, round);
    if (Atomics.load(signals, own + SIGNAL.sleepers) > 0) Atomics.notify(signals, own + signal);
  }

  /** The other rank has posted the round before this one, or it could not have been answered. */
  private waitFor(other: number, signal: number, round: number): void {
    const { signals, patience } = this;
    const index = other * SPACING + signal;
    const stale = (round - 1) | 0;
    for (let look = 0, { looks } = patience; look < looks; look++) {
      if (Atomics.load(signals, index) === stale) continue;
      patience.rewarded(look);
      return;
    }

    patience.exhausted();
    Atomics.add(signals, other * SPACING + SIGNAL.sleepers, 1);
    while (Atomics.load(signals, index) === stale) {
      if (Atomics.load(signals, this.health) === HEALTH.failed) throw decodeFailure(this.notice);
      Atomics.wait(signals, index, stale, NAP_MILLISECONDS);
    }
    Atomics.sub(signals, other * SPACING + SIGNAL.sleepers, 1);
  }
}
