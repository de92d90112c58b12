// Other people's programs, each undefined where it is not installed.
import { spawnSync } from 'node:child_process';

/** MPICH's launcher. */
export const launcher = ['mpiexec.mpich', 'mpiexec'].find((program) =>
  /HYDRA/.test(String(spawnSync(program, ['--version']).stdout)),
);

/** A Python that has VTK. */
export const python = ['/usr/bin/python3', 'python3'].find(
  (program) => spawnSync(program, ['-c', 'import vtkmodules']).status === 0,
);
