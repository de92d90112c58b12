// The transport between MPI ranks.
import type { Handle, Handles } from './mpi-library.ts';
import type { World } from './mpi-world.ts';
import type { Transport } from './transport.ts';

const TAG = { toPrevious: 1, toNext: 2 } as const;

/** The calls that a rank has begun, and the bytes of its longest exchange and its last gather. */
export type Tally = [exchanges: number, longest: number, gathers: number, last: number];

export class MpiTransport implements Transport {
  readonly rank: number;
  private readonly requests: Handles;
  private readonly each: Handles[];
  private exchanges = 0;
  private longest = 0;
  private gathers = 0;
  private last = 0;
  /** A call that a failure cut short. MPI may still touch its buffers. */
  private unfinished?: { requests: Handles; buffers: ArrayBufferView[] };

  constructor(
    private readonly world: World,
    private readonly group: Handle,
    readonly size: number,
  ) {
    this.rank = world.rank;
    this.requests = world.mpi.handles(4);
    this.each = [0, 1, 2, 3].map((index) => this.requests.subarray(index, index + 1));
  }

  get tally(): Tally {
    return [this.exchanges, this.longest, this.gathers, this.last];
  }

  exchange(
    toPrevious: Uint8Array,
    toNext: Uint8Array,
    fromPrevious: Uint8Array,
    fromNext: Uint8Array,
  ): void {
    this.beginExchange(this.each, toPrevious, toNext, fromPrevious, fromNext);
    this.complete(this.requests, toPrevious, toNext, fromPrevious, fromNext);
  }

  gather(part: Float64Array, whole: Float64Array): void {
    this.beginGather(this.each[0], part, whole);
    this.complete(this.each[0], part, whole);
  }

  fail(error: unknown): void {
    this.world.fail(error);
  }

  /**
   * After a failure, answers with blanks the calls that other ranks have begun and this one has
   * not. No rank can be more than one gather ahead.
   */
  catchUp(tallies: Tally[]): void {
    const { mpi } = this.world;
    const [exchanges, longest, gathers] = [0, 1, 2].map((entry) =>
      Math.max(...tallies.map((tally) => tally[entry])),
    );
    const blank = new Uint8Array(0);
    const begun: { requests: Handles[]; buffers: Uint8Array[] }[] = [];
    while (this.exchanges < exchanges) {
      const requests = this.each.map(() => mpi.handles(1));
      const buffers = [new Uint8Array(longest), new Uint8Array(longest)];
      this.beginExchange(requests, blank, blank, buffers[0], buffers[1]);
      begun.push({ requests, buffers });
    }
    if (this.gathers < gathers) {
      const bytes = tallies.find((tally) => tally[2] === gathers)?.[3] ?? 0;
      const requests = [mpi.handles(1)];
      const buffers = [new Uint8Array(bytes), new Uint8Array(this.size * bytes)];
      this.beginGather(requests[0], buffers[0], buffers[1]);
      begun.push({ requests, buffers });
    }
    if (this.unfinished) this.world.finish(this.unfinished.requests);
    for (const { requests } of begun) {
      for (const request of requests) this.world.finish(request);
    }
  }

  private beginExchange(
    requests: Handles[],
    toPrevious: Uint8Array,
    toNext: Uint8Array,
    fromPrevious: Uint8Array,
    fromNext: Uint8Array,
  ): void {
    const { rank, size, group } = this;
    const { Irecv, Isend, byte } = this.world.mpi;
    const previous = (rank + size - 1) % size;
    const next = (rank + 1) % size;
    Irecv(fromPrevious, fromPrevious.length, byte, previous, TAG.toNext, group, requests[0]);
    Irecv(fromNext, fromNext.length, byte, next, TAG.toPrevious, group, requests[1]);
    Isend(toPrevious, toPrevious.length, byte, previous, TAG.toPrevious, group, requests[2]);
    Isend(toNext, toNext.length, byte, next, TAG.toNext, group, requests[3]);
    this.exchanges++;
    this.longest = Math.max(this.longest, toNext.length);
  }

  private beginGather(request: Handles, part: ArrayBufferView, whole: ArrayBufferView): void {
    const { Iallgather, byte } = this.world.mpi;
    Iallgather(part, part.byteLength, byte, whole, part.byteLength, byte, this.group, request);
    this.gathers++;
    this.last = part.byteLength;
  }

  private complete(requests: Handles, ...buffers: ArrayBufferView[]): void {
    if (this.world.finishUnlessFailed(requests)) return;
    this.unfinished = { requests, buffers };
    throw this.world.failure;
  }
}
