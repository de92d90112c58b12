// Time as Node keeps it, with what a browser has in its place.

export function wallSeconds(): number {
  return performance.now() / 1000;
}

/** The processor time of this process, on all its threads. */
export function cpuSeconds(): number {
  const usage = globalThis.process?.cpuUsage?.();
  return usage ? (usage.user + usage.system) / 1e6 : wallSeconds();
}

/** Lets signals, messages and timers through. */
export function breathe(): Promise<void> {
  return new Promise((resolve) => (globalThis.setImmediate ?? setTimeout)(resolve));
}
