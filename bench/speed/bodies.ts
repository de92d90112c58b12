// What a body costs: the time to an accurate force, and its share of a step.
import type { Run } from '../../src/io/open-run.ts';
import { largestError } from './accuracy.ts';
import { attempt, type OurAttempt, refine, repeated } from './meniscus.ts';
import type { Peers } from './peers.ts';
import { atMost, type Findings, sooner } from './row.ts';

function errorOf({ summary }: Run): number {
  const values = ['drag', 'pressureDifference'].map((key) => [
    key,
    summary.checks.find(({ name }) => name === key)?.value ?? Number.NaN,
  ]);
  return largestError('channel-cylinder', Object.fromEntries(values));
}

const stepCost = ({ seconds, summary }: OurAttempt): number => seconds / summary.steps;

export function bodies(peers: Peers): Findings {
  const { best } = refine({ name: 'channel-cylinder', errorOf }, [24, 28, 32, 36, 40], 0.01);
  const task = { name: 'shear-layer' };
  const marching = ['parameters.Re=1000', 'time.step=0.004', 'time.end=0.4', 'output.every=null'];
  const [without, within] = [[], ['bodies.rod.region=circle(0.5, 0.5, 0.1)']].map((body) =>
    repeated(task, attempt(task, 128, [...marching, ...body])),
  );
  const work = 'Bodies';
  return {
    rows: [
      {
        work,
        run: `2D-1 to 1%, ${best.n} cells a diameter, beside simpleFoam's cavity`,
        error: best.error,
        ...sooner(best.seconds, peers.attempts('cavity').at(-1), 4),
        ...(!(best.error <= 0.01) && { met: false }),
      },
      {
        work,
        run: 'a step of the shear layer, Re 1000, 128^2, with a cylinder',
        seconds: stepCost(within),
        ...atMost(stepCost(within) / stepCost(without), 2, 'times one without'),
      },
    ],
  };
}
