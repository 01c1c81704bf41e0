export { ScheduleError } from './ScheduleError.js';
