// The warnings belong to the `rxtick` command, and the package does not export them. So this one file reads them from the
// repository's source. The rest of the playground uses the package as any app would.
export { SAMPLE_KEY } from '../../../../src/cli/warnings/cronWarnings';
export { warningsOf } from '../../../../src/cli/warnings/warningsOf';
