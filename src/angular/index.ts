export { inAngular } from './inAngular.js';
export type { InAngularOptions } from './inAngular.js';
