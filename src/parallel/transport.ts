import type { Team } from './team.ts';

/** What a way of passing messages must provide. The rest of a team follows from it. */
export interface Transport extends Pick<Team, 'rank' | 'size' | 'exchange' | 'gather'> {
  /** Makes every other rank throw this error from the call that it waits in, or from its next. */
  fail(error: unknown): void;
}

/** What one rank has sent, in calls to the transport and in bytes. */
export interface Traffic {
  exchanges: number;
  exchangedBytes: number;
  gathers: number;
  gatheredBytes: number;
}

/** A team on a transport. Sums run in order of rank, so all transports give the same bits. */
export class LinkedTeam implements Team {
  readonly rank: number;
  readonly size: number;
  readonly traffic: Traffic = { exchanges: 0, exchangedBytes: 0, gathers: 0, gatheredBytes: 0 };
  private terms = new Float64Array(0);

  constructor(readonly transport: Transport) {
    this.rank = transport.rank;
    this.size = transport.size;
  }

  exchange(
    toPrevious: Uint8Array,
    toNext: Uint8Array,
    fromPrevious: Uint8Array,
    fromNext: Uint8Array,
  ): void {
    this.traffic.exchanges++;
    this.traffic.exchangedBytes += toPrevious.length + toNext.length;
    this.transport.exchange(toPrevious, toNext, fromPrevious, fromNext);
  }

  gather(part: Float64Array, whole: Float64Array): void {
    this.traffic.gathers++;
    this.traffic.gatheredBytes += part.byteLength;
    this.transport.gather(part, whole);
  }

  sum(values: Float64Array): void {
    this.reduce(values, add);
  }

  max(values: Float64Array): void {
    this.reduce(values, Math.max);
  }

  private reduce(values: Float64Array, combine: (a: number, b: number) => number): void {
    const { length } = values;
    if (this.terms.length < this.size * length) this.terms = new Float64Array(this.size * length);
    const { terms } = this;
    this.gather(values, terms);
    for (let entry = 0; entry < length; entry++) {
      let result = terms[entry];
      for (let rank = 1; rank < this.size; rank++) {
        result = combine(result, terms[rank * length + entry]);
      }
      values[entry] = result;
    }
  }
}

function add(a: number, b: number): number {
  return a + b;
}
