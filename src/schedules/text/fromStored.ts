import { isRecord } from '../../base/checks.js';
import { refuse } from '../../base/ScheduleError.js';
import type { StorableSchedule } from '../Schedule.js';
import { fromJson } from './fromJson.js';
import { isJsonText, readJsonText } from './jsonText.js';
import type { ScheduleOptions } from './scheduleText.js';

/** Opens a schedule's JSON, as text or parsed. For other input it gives `undefined`. */
export function fromStored(input: unknown, options: ScheduleOptions): StorableSchedule | undefined {
  if (ArrayBuffer.isView(input)) refuse('schedule', '(bytes)', 'must be text; read the file with the encoding "utf8"');
  const isText = typeof input === 'string' && isJsonText(input);
  if (!isText && !(isRecord(input) && Object.keys(input).some((key) => /^(kind|version)$/i.test(key)))) {
    return undefined;
  }
  const { offset, ...defaults } = options;
  if (offset !== undefined) refuse('offset', offset, 'cannot change a stored schedule; put it in the JSON');
  return fromJson(isText ? readJsonText(input) : input, defaults);
}
