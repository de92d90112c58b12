// The ranks of an MPI job. No call blocks inside the library: a rank polls, so that it hears of
// another's failure, and leaves its core to others while it waits.
import { InputError } from '../errors.ts';
import { decodeFailure, encodeFailure, NOTICE_BYTES } from './failure.ts';
import type { Launch } from './launcher.ts';
import { MpiTransport, type Tally } from './mpi.ts';
import { type Handles, loadMpi, type Mpi } from './mpi-library.ts';
import { Patience } from './patience.ts';
import { LinkedTeam } from './transport.ts';

/** The world's own communicator carries only notices of failure, and the last gathers. */
const NOTICE_TAG = 0;

/** Up to a few milliseconds. The fewest outlast a nap, or two ranks would keep each other napping. */
const LOOKS = { fewest: 2 ** 10, most: 2 ** 14 };

/** Milliseconds between looks, which grow as a wait goes on. */
const NAP = { shortest: 0.02, longest: 2, growth: 1.02 };

export class World {
  readonly rank: number;
  readonly size: number;
  /** The first failure that this rank knows of. */
  failure?: unknown;
  private hasFormedTeam = false;
  private transport?: MpiTransport;
  private readonly notice = new Uint8Array(NOTICE_BYTES);
  private readonly listening: Handles;
  private readonly done = new Int32Array(1);
  private readonly statuses = new Float64Array(32);
  private readonly bed = new Int32Array(new SharedArrayBuffer(4));
  private readonly patience = new Patience(LOOKS.fewest, LOOKS.most);
  private announcement?: { notice: Uint8Array; requests: Handles[] };

  constructor(readonly mpi: Mpi) {
    const { done } = this;
    mpi.Init(null, null);
    mpi.Comm_rank(mpi.world, done);
    this.rank = done[0];
    mpi.Comm_size(mpi.world, done);
    this.size = done[0];
    this.listening = mpi.handles(1);
    this.listen();
  }

  /** The team of the first ranks, for its members. All call it once; rank 0 says how many. */
  team(wanted = 0): LinkedTeam | undefined {
    const { mpi, rank } = this;
    const [[size]] = this.survey([wanted]);
    const group = mpi.handles(1);
    mpi.Comm_split(mpi.world, Number(rank < size), rank, group);
    this.hasFormedTeam = true;
    if (rank >= size) return undefined;
    this.transport = new MpiTransport(this, group[0], size);
    return new LinkedTeam(this.transport);
  }

  /** Waits for requests, and returns false if a rank fails first. */
  finishUnlessFailed(requests: Handles): boolean {
    const { patience } = this;
    for (let look = 0, { looks } = patience; look < looks; look++) {
      if (!this.isDone(requests)) continue;
      patience.rewarded(look);
      return true;
    }
    patience.exhausted();
    this.sleepUntil(() => this.isDone(requests) || this.hasFailed());
    return this.isDone(requests);
  }

  finish(requests: Handles): void {
    this.sleepUntil(() => this.isDone(requests));
  }

  fail(error: unknown): void {
    if (this.hasFailed()) return;
    const { mpi } = this;
    const notice = encodeFailure(error, this.rank);
    const others = [...Array(this.size).keys()].filter((rank) => rank !== this.rank);
    const requests = others.map((rank) => {
      const request = mpi.handles(1);
      mpi.Isend(notice, NOTICE_BYTES, mpi.byte, rank, NOTICE_TAG, mpi.world, request);
      return request;
    });
    this.failure = error;
    this.announcement = { notice, requests };
  }

  /**
   * Ends MPI, once every rank is ready to. A launcher kills a job whose ranks end without that, and
   * MPI may not end before the messages that a failure cut short have been answered.
   */
  leave(): void {
    const { mpi, listening, announcement, transport } = this;
    if (!this.hasFormedTeam) this.team(0);
    const own = announcement ? 1 : 0;
    const announced = this.survey([own]).reduce((sum, [count]) => sum + count, 0);
    if (announced > 0) {
      const tallies = this.survey(transport?.tally ?? [0, 0, 0, 0]);
      transport?.catchUp(tallies as Tally[]);
    }
    for (let notices = announced - own; notices > 0; notices--) {
      this.finish(listening);
      this.listen();
    }
    for (const request of announcement?.requests ?? []) this.finish(request);
    mpi.Cancel(listening);
    this.finish(listening);
    mpi.Finalize();
  }

  /** The numbers of every rank. */
  private survey(numbers: number[]): number[][] {
    const { mpi, size } = this;
    const { length } = numbers;
    // One array holds what is sent too, so that it lives as long as MPI reads it.
    const all = new Float64Array((size + 1) * length);
    const own = all.subarray(size * length);
    const request = mpi.handles(1);
    own.set(numbers);
    mpi.Iallgather(own, 8 * length, mpi.byte, all, 8 * length, mpi.byte, mpi.world, request);
    this.finish(request);
    return Array.from({ length: size }, (_, rank) => [
      ...all.subarray(rank * length, (rank + 1) * length),
    ]);
  }

  private listen(): void {
    const { Irecv, byte, anySource, world } = this.mpi;
    Irecv(this.notice, NOTICE_BYTES, byte, anySource, NOTICE_TAG, world, this.listening);
  }

  private hasFailed(): boolean {
    if (!this.failure && this.isDone(this.listening)) this.failure = decodeFailure(this.notice);
    return this.failure !== undefined;
  }

  private isDone(requests: Handles): boolean {
    this.mpi.Testall(requests.length, requests, this.done, this.statuses);
    return this.done[0] !== 0;
  }

  private sleepUntil(isOver: () => boolean): void {
    for (let nap = NAP.shortest; !isOver(); nap = Math.min(NAP.longest, NAP.growth * nap)) {
      Atomics.wait(this.bed, 0, 0, nap);
    }
  }
}

/** Starts MPI in a process that a launcher started. */
export async function joinWorld({ size, families, library }: Launch): Promise<World> {
  const world = new World(await loadMpi(families, library));
  if (world.size === size) return world;
  world.leave();
  throw new InputError(
    `The launcher started ${size} ranks, and the MPI library sees ${world.size}.`,
    'Use the launcher that came with the library (with Slurm, try srun --mpi=pmi2), or set ' +
      "MENISCUS_MPI to the path of the launcher's library.",
  );
}
