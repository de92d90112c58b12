// The largest problem that each method solves in ten seconds of CPU.
// Usage: npm run sizes -- [part of a method's name]...
import { readdirSync } from 'node:fs';
import { type Family, searchSizes, type Timing } from './search.ts';

const budget = 10;
const folder = new URL('families/', import.meta.url);
const wanted = process.argv.slice(2);

function describe({ size, seconds, solved }: Timing): string {
  return `${size} in ${seconds.toFixed(1)} s${solved ? '' : ' (not solved)'}`;
}

for (const file of readdirSync(folder).sort()) {
  const { families }: { families: Family[] } = await import(new URL(file, folder).href);

  for (const family of families) {
    if (wanted.length > 0 && !wanted.some((name) => family.method.includes(name))) continue;
    const timings = await searchSizes(family, budget);
    const largest = timings.findLast(({ seconds, solved }) => solved && seconds <= budget);
    console.log(`${family.method}, ${family.size}: ${largest ? describe(largest) : 'none'}`);
    console.log(`  tried ${timings.map(describe).join(', ')}`);
  }
}
