// The system's MPI library, called through koffi. There are two binary interfaces: MPICH's, whose
// handles are integers, and Open MPI's, whose handles are the addresses of its objects.
import { InputError } from '../errors.ts';

export type Handle = number | bigint;
export type Handles = Int32Array | BigInt64Array;
export type Family = 'mpich' | 'openmpi';

type Bytes = ArrayBufferView;
type Message = [data: Bytes, count: number, type: Handle, rank: number, tag: number];
type Part = [data: Bytes, count: number, type: Handle];

/** The calls that we make, by their names after `MPI_`. MPI itself ends the job if one fails. */
export interface Mpi {
  world: Handle;
  byte: Handle;
  anySource: number;
  /** Room for requests or communicators. */
  handles(count: number): Handles;
  Init(count: null, words: null): void;
  Finalize(): void;
  Comm_rank(group: Handle, rank: Int32Array): void;
  Comm_size(group: Handle, size: Int32Array): void;
  Comm_split(group: Handle, colour: number, key: number, part: Handles): void;
  Isend(...call: [...Message, group: Handle, request: Handles]): void;
  Irecv(...call: [...Message, group: Handle, request: Handles]): void;
  Iallgather(...call: [...Part, ...Part, group: Handle, request: Handles]): void;
  Testall(count: number, requests: Handles, done: Int32Array, statuses: Bytes): void;
  Cancel(request: Handles): void;
}

type Koffi = typeof import('koffi');
type Library = ReturnType<Koffi['load']>;

const LIBRARY_NAMES: Record<Family, string[]> = {
  mpich: ['libmpi.so.12', 'libmpich.so.12', 'libmpi.12.dylib'],
  openmpi: ['libmpi.so.40', 'libmpi.40.dylib'],
};

/** From MPICH's mpi.h. */
const MPICH = { world: 0x44000000, byte: 0x4c00010d, anySource: -2 };

async function loadKoffi(): Promise<Koffi> {
  try {
    return await import('koffi');
  } catch {
    throw new InputError(
      'This run was started by an MPI launcher, and the package koffi, which calls MPI, does not load.',
      'Install it with "npm install koffi", or leave out the launcher and use --workers.',
    );
  }
}

function openLibrary(koffi: Koffi, names: string[]): Library {
  for (const name of names) {
    try {
      // Open MPI's plug-ins look for its symbols among the global ones.
      const library = koffi.load(name, { global: true });
      library.func('MPI_Iallgather', 'int', []);
      return library;
    } catch {
      // The next name may be there.
    }
  }
  throw new InputError(
    `This run was started by an MPI launcher, and there is no MPI library ${names.join(' or ')}.`,
    'Install MPICH ("apt install mpich", or "module load mpich" on a cluster), or set MENISCUS_MPI ' +
      "to the library's path, or leave out the launcher and use --workers.",
  );
}

function openMpiConstants(koffi: Koffi, library: Library): typeof MPICH | undefined {
  const address = (name: string): number => Number(koffi.address(library.symbol(name)));
  try {
    return { world: address('ompi_mpi_comm_world'), byte: address('ompi_mpi_byte'), anySource: -1 };
  } catch {
    return undefined;
  }
}

/** Loads the library at `path`, or else the first that is found of these families. */
export async function loadMpi(families: Family[], path?: string): Promise<Mpi> {
  const koffi = await loadKoffi();
  const names = path ? [path] : families.flatMap((family) => LIBRARY_NAMES[family]);
  const library = openLibrary(koffi, names);
  const openMpi = openMpiConstants(koffi, library);

  const [int, pointer, handle] = ['int', 'void *', openMpi ? 'intptr_t' : 'int'];
  const bind = (name: string, ...parameters: string[]): ReturnType<Library['func']> =>
    library.func(`MPI_${name}`, int, parameters);
  const part = [pointer, int, handle];
  return {
    ...(openMpi ?? MPICH),
    handles: (count) => (openMpi ? new BigInt64Array(count) : new Int32Array(count)),
    Init: bind('Init', pointer, pointer),
    Finalize: bind('Finalize'),
    Comm_rank: bind('Comm_rank', handle, pointer),
    Comm_size: bind('Comm_size', handle, pointer),
    Comm_split: bind('Comm_split', handle, int, int, pointer),
    Isend: bind('Isend', ...part, int, int, handle, pointer),
    Irecv: bind('Irecv', ...part, int, int, handle, pointer),
    Iallgather: bind('Iallgather', ...part, ...part, handle, pointer),
    Testall: bind('Testall', int, pointer, pointer, pointer),
    Cancel: bind('Cancel', pointer),
  };
}
