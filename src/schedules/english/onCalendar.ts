import { sortedSet } from '../../base/lists.js';
import { formatTimeOfDay } from '../../time/timeOfDay.js';
import { DAY, HOUR, MINUTE, SECOND, WEEK } from '../../time/units.js';
import { union } from '../combinators/union.js';
import { cron } from '../cron/cron.js';
import { SHORTEST_MONTH } from '../describe/describeEvery.js';
import { daily } from '../kinds/daily.js';
import { every } from '../kinds/every.js';
import type { StorableSchedule } from '../Schedule.js';
import { Misfit } from './Misfit.js';
import type { Period, Sentence } from './readSentence.js';

/** A period of days, weeks, months or years, with the place in each. */
export function onCalendar(sentence: Sentence, period: Period): StorableSchedule {
  const { words, local, times = [0] } = sentence;
  const offsets = daysInto(sentence, period)?.flatMap((day) => times.map((time) => day * DAY + time));
  if (offsets?.length === 1 && offsets[0] === 0) return every(period.text, { ...local, offset: words.shift });
  if (words.offset) throw new Misfit('it has an offset and a time; give one');
  if (addsNothing(sentence, period)) return atTimes(sentence);
  if (offsets) return unionOf(offsets.map((offset) => every(period.text, { ...local, offset })));

  const date = ` on the 1st${period.size % 12 ? '' : ' of January'}`;
  const day = period.unit === 'months' ? date : period.unit === 'weeks' ? ' on monday' : '';
  const rule = day ? 'needs a day that comes in each round' : 'takes a time only';
  throw new Misfit(`this period ${rule}, as in "${words.period}${day} at 9:00"`);
}

/** Times of day: every day, on weekdays, or on days of the month. */
export function atTimes({ local, times = [0], weekdays, dates }: Sentence): StorableSchedule {
  if (!dates) return daily(times.map(formatTimeOfDay), { ...local, days: weekdays });
  if (times.some((time) => time % SECOND)) throw new Misfit('on days of the month, times are whole seconds');

  // One cron expression holds several hours, but not 9:00 and 17:30.
  const days = [dates.days, dates.months, dates.weekdays].map((terms) => terms.join() || '*').join(' ');
  const schedules = sortedSet(times.map((time) => time % HOUR)).map((past) => {
    const hours = times.filter((time) => time % HOUR === past).map((time) => Math.floor(time / HOUR));
    const second = past % MINUTE ? `${(past % MINUTE) / SECOND} ` : '';
    return cron(`${second}${Math.floor(past / MINUTE)} ${hours.join()} ${days}`, local);
  });
  return unionOf(schedules);
}

/** "Every week on monday" says no more than "on monday". */
function addsNothing({ weekdays, dates }: Sentence, { unit, size }: Period): boolean {
  if (unit === 'months') return dates !== undefined && size === (dates.months.length > 0 ? 12 : 1);
  return unit === 'days' ? size === DAY : size === WEEK && weekdays !== undefined;
}

/** How many days into each period the sentence places it, if that is the same in every period. */
function daysInto({ weekdays, dates }: Sentence, { unit, size }: Period): number[] | undefined {
  if (unit === 'days') return (weekdays ?? dates) ? undefined : [0];
  if (unit === 'weeks') return weekdays?.map((weekday) => (weekday + 6) % 7);
  const isPlain = dates?.weekdays.length === 0 && dates.days.every((day) => Number(day) <= SHORTEST_MONTH);
  const isInFirstMonth = dates?.months.join() === (size % 12 ? '' : '1');
  return isPlain && isInFirstMonth ? dates.days.map((day) => Number(day) - 1) : undefined;
}

function unionOf(schedules: StorableSchedule[]): StorableSchedule {
  return schedules.length === 1 ? schedules[0]! : union(...schedules);
}
