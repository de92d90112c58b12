import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = fileURLToPath(new URL('src', import.meta.url));

export default defineConfig(({ mode }) => ({
  resolve: {
    // The manual's examples import the package by name.
    alias: [
      { find: /^meniscus$/, replacement: `${source}/index.ts` },
      { find: /^meniscus\/(linalg|optimize|analysis)$/, replacement: `${source}/$1/index.ts` },
    ],
  },
  test: {
    include: [mode === 'manual' ? 'test/docs/follow.ts' : 'test/**/*.test.ts'],
    testTimeout: 120_000,
    maxWorkers: 2,
  },
}));
