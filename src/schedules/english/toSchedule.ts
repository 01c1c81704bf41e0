import { sortedSet } from '../../base/lists.js';
import { refuse } from '../../base/ScheduleError.js';
import type { Fold, Gap, ZoneOptions } from '../../time/LocalTime.js';
import { formatMoment, readMoment } from '../../time/readInstant.js';
import { formatTimeOfDay } from '../../time/timeOfDay.js';
import { DAY, HOUR, MINUTE, SECOND, WEEK } from '../../time/units.js';
import { during } from '../combinators/during.js';
import { union } from '../combinators/union.js';
import { cron } from '../cron/cron.js';
import { FOLD_WORDS, followsClock, GAP_WORDS } from '../describe/clockRules.js';
import { SHORTEST_MONTH } from '../describe/describeEvery.js';
import { daily } from '../kinds/daily.js';
import { every } from '../kinds/every.js';
import { readStep } from '../kinds/Step.js';
import type { StorableSchedule } from '../Schedule.js';
import type { ScheduleOptions } from '../text/scheduleText.js';
import { Misfit } from './Misfit.js';
import { type Clauses, readClauses } from './readClauses.js';
import { type Dates, itemsOf, readDates, readWeekdayList } from './readDates.js';
import { readTime, readTimes, readWindow } from './readTimes.js';

const MAX_TIMES_IN_WINDOW = 20_000;

/** A sentence, with the values of its clauses read. */
interface Sentence {
  text: string;
  clauses: Clauses;
  local: ZoneOptions;
  times: number[] | undefined;
  weekdays: number[] | undefined;
  dates: Dates | undefined;
}

/** The schedule that clean English text stands for. It is always one of the kinds that the functions make. */
export function toSchedule(text: string, options: ScheduleOptions): StorableSchedule {
  const clauses = readClauses(text);
  const sentence: Sentence = {
    text,
    clauses,
    local: localOf(clauses, options),
    times: clauses.times && sortedSet(readTimes(itemsOf(clauses.times[1]!), text)),
    weekdays: clauses.weekdays && readWeekdayList(clauses.weekdays[1]!),
    dates: clauses.dates && readDates(clauses.dates[2] ?? clauses.dates[4]!, clauses.dates[3]),
  };
  const { times, weekdays, dates } = sentence;
  const period = periodOf(clauses);
  const step = period === undefined ? undefined : readStep(period);
  const isPlaced = times ?? weekdays ?? dates ?? clauses.window;

  if (options.offset !== undefined && (!period || isPlaced || clauses.offset)) {
    refuse('offset', options.offset, 'moves a plain period; in a sentence, change the times');
  }
  if (clauses.start && (!period || isPlaced || clauses.aligned)) {
    throw new Misfit('a start date goes with a plain period only; bound another schedule with between');
  }
  if (!period && (clauses.offset ?? clauses.aligned)) throw new Misfit('only a period can be moved or counted');
  if (clauses.daily && step && step.unit !== 'ms' && step.size !== DAY)
    throw new Misfit('it has two periods; give one');
  if (clauses.rules && step?.unit === 'ms' && followsClock(step.size)) {
    throw new Misfit('a period of an hour or less always follows the clock; use cron text for fixed times');
  }
  if (dates) checkDates(sentence, step?.unit === 'months');

  if (period && !isPlaced) {
    return every(period, { ...sentence.local, offset: clauses.offset?.[1] ?? options.offset, from: startOf(clauses) });
  }
  if (period && step?.unit === 'ms') return withinDays(sentence, period, step.size);
  if (clauses.window)
    throw new Misfit('a window needs a period of hours or less, as in "every hour from 9:00 to 17:00"');
  if (!isPlaced && !clauses.daily) throw new Misfit('it does not say when, as "every day at 9:00" does');
  return period ? onCalendar(sentence, period) : atTimes(sentence);
}

function localOf({ zone, gap, fold, rules }: Clauses, options: ScheduleOptions): ZoneOptions {
  const ruleOf = (words: Record<string, string>, said: string | undefined): string | undefined =>
    said && Object.keys(words).find((rule) => words[rule] === said.toLowerCase());
  return {
    timeZone: zone?.at(-1) ?? options.timeZone,
    gap: (gap?.[1]?.toLowerCase() ?? ruleOf(GAP_WORDS, rules?.[1]) ?? options.gap) as Gap | undefined,
    fold: (fold?.[1]?.toLowerCase() ?? ruleOf(FOLD_WORDS, rules?.[2]) ?? options.fold) as Fold | undefined,
  };
}

function periodOf({ period }: Clauses): string | undefined {
  if (!period) return undefined;
  const [whole = '', unit, duration, adverb] = period;
  // "5M" may be months, but not in text that is all capitals.
  if (duration) return /[a-z]/.test(whole) ? duration : duration.toLowerCase();
  return `1 ${unit ?? adverb ?? 'year'}`;
}

function startOf({ start }: Clauses): string | undefined {
  const [, date, time, isUtc] = start ?? [];
  if (!date || !time) return date;
  if (date.includes(':')) throw new Misfit('the start has two times; give one');
  return formatMoment(readMoment('start', date).time + readTime(time), !isUtc);
}

function checkDates({ text, clauses, weekdays }: Sentence, isMonthly: boolean): void {
  const [, opening, list, , withoutMonth] = clauses.dates!;
  if (weekdays) throw new Misfit('it has weekdays and days of the month; give one, or use cron text');
  if (/^e/i.test(opening ?? '') && /^(?!first|1st|last)\w+ day$/i.test(list!)) {
    throw new Misfit(`every ${list} could be one day, or a period`, [
      text.replace(/(every|each) (the )?(?=\w+ day of)/i, 'on the '),
    ]);
  }
  if (
    withoutMonth &&
    !isMonthly &&
    /[a-z] [a-z]|(first|second|third|fourth|fifth|last)/i.test(withoutMonth.replace(/\b(the|and) /gi, ''))
  ) {
    throw new Misfit(`it does not say ${withoutMonth} of what`, [text.replace(withoutMonth, '$& of the month')]);
  }
}

/** A period of hours or less, on some days or in a window. In a window it counts from the opening time. */
function withinDays(
  { text, clauses, local, times, weekdays: days, dates }: Sentence,
  period: string,
  size: number,
): StorableSchedule {
  if (times)
    throw new Misfit(
      'a period of hours or less takes a window, as in "every hour from 9:30 to 17:00", and no single time',
    );
  if (dates) throw new Misfit('a period of hours or less takes weekdays, and no days of the month; use cron text');
  if (!clauses.window) return during(every(period, { ...local, offset: clauses.offset?.[1] }), { days });
  if (clauses.offset ?? clauses.aligned) throw new Misfit('in a window, a period counts from the opening time');

  const [, fromWord, until, toWord, nextDay] = clauses.window;
  const [from, last] = readWindow(fromWord!, toWord!, text, nextDay !== undefined);
  const to = until!.toLowerCase() === 'through' ? (last % DAY) + 1 : last;
  const window = { from: formatTimeOfDay(from), to: to === DAY ? '24:00' : formatTimeOfDay(to), days };
  if (followsClock(size)) return during(every(period, { ...local, offset: from % size }), window);

  const count = Math.ceil((to - from + (to > from ? 0 : DAY)) / size);
  if (size > DAY || count > MAX_TIMES_IN_WINDOW) throw new Misfit('in a window, use a period that divides a day');
  const list = Array.from({ length: count }, (_, i) => formatTimeOfDay((from + i * size) % DAY));
  return to > from || !days ? daily(list, { ...local, days }) : during(daily(list, local), window);
}

/** Days, weeks, months or years, with the place in each. */
function onCalendar(sentence: Sentence, period: string): StorableSchedule {
  const { clauses, local, times = [0], weekdays, dates } = sentence;
  const { unit, size } = readStep(period);
  const days = daysInto(sentence, unit, size);
  const offsets = days?.flatMap((day) => times.map((time) => day * DAY + time));
  const isStart = offsets?.length === 1 && offsets[0] === 0;
  if (isStart) return every(period, { ...local, offset: clauses.offset?.[1] });
  if (clauses.offset) throw new Misfit('it has an offset and a time; give one');

  const isEach = unit === 'months' ? size === (dates?.months.length ? 12 : 1) : size === (unit === 'days' ? DAY : WEEK);
  const isPlaceKnown = unit === 'days' || (unit === 'weeks' ? weekdays : dates);
  if (isEach && isPlaceKnown) return atTimes(sentence);
  if (offsets) return unionOf(offsets.map((offset) => every(period, { ...local, offset })));
  const example = {
    months: size % 12 ? 'every 3 months on the 1st at 9:00' : 'every year on the 1st of January at 9:00',
    weeks: 'every 2 weeks on monday at 9:00',
  }[unit as string];
  throw new Misfit(
    `this period takes ${example ? 'a plain day' : 'a time only'}, as in "${example ?? 'every 2 days at 9:00'}"`,
  );
}

/** How many days into each period the sentence places it, if that is the same in every period. */
function daysInto({ weekdays, dates }: Sentence, unit: string, size: number): number[] | undefined {
  if (unit === 'days') return (weekdays ?? dates) ? undefined : [0];
  if (unit === 'weeks') return weekdays?.map((weekday) => (weekday + 6) % 7);
  const isPlain = dates?.weekdays.length === 0 && dates.days.every((day) => Number(day) <= SHORTEST_MONTH);
  return isPlain && dates.months.join() === (size % 12 ? '' : '1')
    ? dates.days.map((day) => Number(day) - 1)
    : undefined;
}

function atTimes({ local, times = [0], weekdays, dates }: Sentence): StorableSchedule {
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

function unionOf(schedules: StorableSchedule[]): StorableSchedule {
  return schedules.length === 1 ? schedules[0]! : union(...schedules);
}
