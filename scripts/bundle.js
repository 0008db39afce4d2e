// The second half of the build: bundles what `tsc` has compiled into dist.
await Promise.all([import('./bundle-library.js'), import('./bundle-cli.js'), import('./bundle-viewer.js')]);
