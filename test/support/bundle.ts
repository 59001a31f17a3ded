import { fileURLToPath } from 'node:url';
import { bundleServer } from '../../scripts/bundle-server.js';

export const BUNDLE = fileURLToPath(new URL('../../.cache/server/index.js', import.meta.url));

/** Tests that start a whole server get it bundled, as users do. It loads and runs many times faster than its modules. */
export const setup = () => bundleServer(['server/index.ts'], '.cache/server');
