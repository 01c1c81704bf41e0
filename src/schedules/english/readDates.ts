import { refuse } from '../../base/ScheduleError.js';
import { MONTH_NAMES } from '../../time/calendar.js';
import { NTH } from '../describe/describeDays.js';
import { readWeekdays } from '../kinds/weekdays.js';
import { AND } from './grammar.js';
import { Misfit } from './Misfit.js';

/** Days of the month, as the terms of three cron fields. */
export interface Dates {
  days: string[];
  weekdays: string[];
  months: number[];
}

export const itemsOf = (list: string): string[] => list.toLowerCase().split(new RegExp(AND));

/** `monday to wednesday and weekends`, numbered from Sunday as 0. */
export function readWeekdayList(list: string): number[] {
  const terms = itemsOf(list).map((item) =>
    item.startsWith('week')
      ? item.replace(/weekdays?/, 'mon-fri').replace(/weekends?/, 'sat-sun')
      : item.replace(/ to | through /, '-').replace(/([a-z]{3})[a-z]*/g, '$1'),
  );
  return readWeekdays(terms);
}

/** `the 1st and 15th`, `the first and third monday` or `the last day`, in the months listed or in all. */
export function readDates(list: string, monthList: string | undefined): Dates {
  const months = monthList ? itemsOf(monthList).map(readMonth) : [];
  const dates: Dates = { days: [], weekdays: [], months };
  // A noun also serves the ordinals before it, so the list is read from its end.
  let noun = 'day';
  let wasLast = false;
  for (const item of itemsOf(list).reverse()) {
    const [ordinal = '', ownNoun] = item.replace(/^the /, '').split(' ');
    noun = ownNoun ?? noun;
    if (!ownNoun && wasLast && noun !== 'day' && /\d/.test(ordinal)) {
      throw new Misfit(`the ${ordinal} could be a day or a ${noun}; say which, such as the ${ordinal} day`);
    }
    wasLast = ordinal === 'last';
    const nth = wasLast ? 'L' : NTH.indexOf(ordinal) + 1 || parseInt(ordinal);
    const most = noun === 'day' ? 31 : noun === 'weekday' ? 1 : 5;
    if (nth !== 'L' && (nth < 1 || nth > most)) {
      const rule =
        most === 1 ? 'only the first and the last weekday can be named' : `no month has a ${ordinal} ${noun}`;
      refuse('day', item, rule);
    }
    if (most === 5) dates.weekdays.unshift(`${noun.slice(0, 3)}#${nth}`);
    else dates.days.unshift(`${nth}${most === 1 ? 'W' : ''}`);
  }
  return dates;
}

function readMonth(name: string): number {
  return MONTH_NAMES.findIndex((month) => month.startsWith(name)) + 1;
}
