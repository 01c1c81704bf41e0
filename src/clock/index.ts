export type { ClockJump, SchedulerOptions } from './Clock.js';
