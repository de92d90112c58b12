// The thread that starts the workers and watches them. A worker that runs out of memory cannot say
// so itself, and the others, who are waiting for it, see no events.
import { parentPort, workerData } from 'node:worker_threads';
import { SharedMemoryTransport } from './shared-memory.ts';
import { type Seat, startThread } from './threads.ts';

const seat: Seat = workerData;

for (let rank = 1; rank < seat.size; rank++) {
  const transport = new SharedMemoryTransport(seat.memory, rank, seat.size);
  try {
    startThread(seat.entry, { ...seat, rank })
      .on('error', (error) => transport.fail(error))
      .on('exit', (code) => code !== 0 && transport.fail(`It ended with code ${code}.`));
  } catch (error) {
    transport.fail(error);
  }
}
parentPort?.postMessage('started');
