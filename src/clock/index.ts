export type { ClockJump } from './Clock.js';
