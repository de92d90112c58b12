/** The processor seconds of the quickest of some runs, which is the one least disturbed. */
export function leastSeconds(work: () => unknown, runs: number = 5): number {
  const times = Array.from({ length: runs }, () => {
    const start = process.cpuUsage();
    work();
    const { user, system } = process.cpuUsage(start);
    return (user + system) / 1e6;
  });
  return Math.min(...times);
}
