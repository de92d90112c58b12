// The other threads of threads.test.ts. Rank 2 ends as rank 0 tells it to.
import { InputError } from '../../src/errors.ts';
import { broadcast, meet } from '../../src/parallel/collectives.ts';
import { joinThreads } from '../../src/parallel/threads.ts';
import { routine } from './routine.ts';

const team = joinThreads();
routine(team);
const ending = broadcast(team);
if (team.rank < 2) meet(team);
else if (ending === 'exit') process.exit(7);
else throw new InputError('It is NaN.', 'Make it finite.', { key: 'force.0' });
