import { isBuilt } from './scripts/stamp.js';

// The tests run the bundles, as users do, so a change to the source must reach them first.
if (!isBuilt()) await import('./scripts/build.js');

export default { files: ['test/**/*.test.js'], timeout: '3m' };
