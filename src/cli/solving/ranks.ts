import type { Launch } from '../../parallel/launcher.ts';
import { joinWorld, type World } from '../../parallel/mpi-world.ts';
import { follow } from '../../run/slab.ts';
import { EXIT } from '../exit.ts';

/** Makes this process a rank of an MPI job. Rank 0 does the command; the others serve it. */
export async function asRank(launch: Launch, lead: (world: World) => Promise<void>): Promise<void> {
  let world: World;
  try {
    world = await joinWorld(launch);
  } catch (error) {
    // What is missing may be missing on one machine only, so each machine speaks once.
    if (launch.leadsMachine) throw error;
    process.exitCode = EXIT.badInput;
    return;
  }
  try {
    if (world.rank === 0) return await lead(world);
    // A launcher signals every rank, and rank 0 needs the others to write its checkpoint.
    for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => {});
    const team = world.team();
    if (team) follow(team);
  } finally {
    world.leave();
  }
}
