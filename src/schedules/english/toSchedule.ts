import { refuse } from '../../base/ScheduleError.js';
import { formatMoment, readMoment } from '../../time/readInstant.js';
import { DAY } from '../../time/units.js';
import { every } from '../kinds/every.js';
import type { StorableSchedule } from '../Schedule.js';
import type { ScheduleOptions } from '../text/scheduleText.js';
import type { Words } from './grammar.js';
import { Misfit } from './Misfit.js';
import { atTimes, onCalendar } from './onCalendar.js';
import { readSentence, type Sentence } from './readSentence.js';
import { readTime } from './readTimes.js';
import { withinDays } from './withinDays.js';

/** The schedule that clean English text stands for. It is always one of the kinds that the functions make. */
export function toSchedule(text: string, options: ScheduleOptions): StorableSchedule {
  const sentence = readSentence(text, options);
  const { words, local, period, times, weekdays, dates } = sentence;
  const isPlaced = times ?? weekdays ?? dates ?? words.window;
  const isPlainPeriod = period && !isPlaced;

  if (options.offset !== undefined && (!isPlainPeriod || words.offset)) {
    refuse('offset', options.offset, 'moves a plain period; in a sentence, change the times');
  }
  if (words.start && (!isPlainPeriod || words.aligned)) {
    throw new Misfit('a start goes with a plain period, as in "every 2 weeks from 2027-01-08 at 9:00"; or use between');
  }
  if (!period && (words.offset ?? words.aligned)) throw new Misfit('only a period can be moved; change the times');
  if (words.daily && period && period.unit !== 'ms' && period.size !== DAY) {
    throw new Misfit('it has two periods; give one');
  }
  if (dates) checkDates(sentence);

  if (isPlainPeriod)
    return every(period.text, { ...local, offset: words.shift ?? options.offset, from: startOf(words) });
  if (period?.unit === 'ms') return withinDays(sentence, period);
  if (words.window) throw new Misfit('a window needs a period of hours or less, as in "every hour from 9:00 to 17:00"');
  if (!isPlaced && !words.daily) throw new Misfit('it does not say when, as "every day at 9:00" does');
  return period ? onCalendar(sentence, period) : atTimes(sentence);
}

function startOf({ startDate, startTime, startsInUtc }: Words): string | undefined {
  if (!startDate || !startTime) return startDate?.toUpperCase();
  if (startDate.includes(':')) throw new Misfit('the start has two times; give one');
  return formatMoment(readMoment('start', startDate).time + readTime(startTime), !startsInUtc);
}

function checkDates({ text, words, period, weekdays }: Sentence): void {
  const { dateOpening = '', dateList = '', bareDateList } = words;
  if (weekdays) throw new Misfit('it has weekdays and days of the month; give one, or use cron text');
  if (/^e/i.test(dateOpening) && /^(?!first|1st|last)\w+ day$/i.test(dateList)) {
    throw new Misfit(`every ${dateList} could be one day, or a period`, [
      text.replace(/(every|each) (?=\w+ day of)/i, 'on the '),
    ]);
  }
  // "On the 15th" can only be a day of the month. "On the last day" could be the week's or the year's.
  const isNumbered = !/[a-z]{3}/i.test(bareDateList?.replace(/\b(the|and) /gi, '') ?? '');
  if (bareDateList && !isNumbered && period?.unit !== 'months') {
    throw new Misfit(`it does not say ${bareDateList} of what`, [text.replace(bareDateList, '$& of the month')]);
  }
}
