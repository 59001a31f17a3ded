import { defineConfig } from 'vitest/config';
import { BUNDLE } from './test/support/bundle.ts';

export default defineConfig({
  resolve: { alias: [{ find: /^(\.\.\/)+server\/index\.ts$/, replacement: BUNDLE }] },
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/interop/**'],
    globalSetup: 'test/support/bundle.ts',
    server: { deps: { external: [/\.cache\/server/] } },
    // The product has no global state, so test files can share one load of it.
    isolate: false,
    experimental: { fsModuleCache: true },
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
