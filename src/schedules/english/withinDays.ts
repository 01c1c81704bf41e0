import { formatTimeOfDay } from '../../time/timeOfDay.js';
import { DAY } from '../../time/units.js';
import { during } from '../combinators/during.js';
import { FOLLOWS_CLOCK, followsClock } from '../describe/clockRules.js';
import { daily } from '../kinds/daily.js';
import { every } from '../kinds/every.js';
import type { StorableSchedule } from '../Schedule.js';
import { Misfit } from './Misfit.js';
import type { Period, Sentence } from './readSentence.js';
import { readWindow } from './readTimes.js';

const MAX_TIMES_IN_WINDOW = 20_000;

/** A period of hours or less, on some weekdays or in a window. In a window it counts from the opening time. */
export function withinDays(sentence: Sentence, { text: period, size }: Period): StorableSchedule {
  const { words, said, local, weekdays: days } = sentence;
  if (sentence.times) throw new Misfit('this period takes a window, as in "every hour from 9:30 to 17:00", not a time');
  if (sentence.dates) throw new Misfit('this period takes weekdays, not days of the month; use cron text');
  if (!words.window) return during(every(period, { ...local, offset: words.shift }), { days });
  if (words.offset ?? words.aligned) throw new Misfit('in a window, a period counts from the opening; move that');

  const [from, to] = readWindow(words, sentence.text);
  const window = { from: formatTimeOfDay(from), to: formatTimeOfDay(to), days };
  if (followsClock(size) && !words.remark) return during(every(period, { ...local, offset: from % size }), window);

  // Any other period becomes a list of fixed times.
  const count = Math.ceil((to - from + (to > from ? 0 : DAY)) / size);
  if (size > DAY || count > MAX_TIMES_IN_WINDOW) throw new Misfit('in a window, use a period that divides a day');
  const times = Array.from({ length: count }, (_, i) => formatTimeOfDay((from + i * size) % DAY));
  const rules = followsClock(size) && { gap: said.gap ?? FOLLOWS_CLOCK.gap, fold: said.fold ?? FOLLOWS_CLOCK.fold };
  const options = { ...local, ...rules };
  return to > from || !days ? daily(times, { ...options, days }) : during(daily(times, options), window);
}
