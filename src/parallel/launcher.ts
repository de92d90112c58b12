import type { Family } from './mpi-library.ts';

/** What mpiexec or srun has told a process. */
export interface Launch {
  rank: number;
  size: number;
  /** Whether it is the first rank on its machine, as far as the launcher says. */
  leadsMachine: boolean;
  /** The MPI libraries that go with the launcher, likeliest first. */
  families: Family[];
  /** The library that the user names. */
  library?: string;
}

/** `SLURM_NTASKS` will not do: a batch script has it too, and only srun starts ranks. */
const LAUNCHERS: [rank: string, size: string, localRank: string, Family[]][] = [
  ['OMPI_COMM_WORLD_RANK', 'OMPI_COMM_WORLD_SIZE', 'OMPI_COMM_WORLD_LOCAL_RANK', ['openmpi']],
  ['PMI_RANK', 'PMI_SIZE', 'MPI_LOCALRANKID', ['mpich']],
  ['SLURM_PROCID', 'SLURM_STEP_NUM_TASKS', 'SLURM_LOCALID', ['mpich', 'openmpi']],
];

/** The launch of which this process is one of several ranks, if it is. */
export function findLaunch(
  environment: Record<string, string | undefined> = process.env,
): Launch | undefined {
  const library = environment.MENISCUS_MPI || undefined;
  const launcher = LAUNCHERS.find(([rank, size]) => environment[rank] && environment[size]);
  if (!launcher || library === 'off') return undefined;
  const [rankName, sizeName, localName, families] = launcher;
  const [rank, size] = [Number(environment[rankName]), Number(environment[sizeName])];
  const leadsMachine = Number(environment[localName] ?? rank) === 0;
  return size > 1 ? { rank, size, leadsMachine, families, library } : undefined;
}
