// The module that each thread of a run starts with.
import { joinThreads } from '../parallel/threads.ts';
import { follow } from './slab.ts';

follow(joinThreads());
