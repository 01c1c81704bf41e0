export { fixedDelay } from './fixedDelay.js';
