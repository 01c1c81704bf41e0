// Notations that rxtick does not read. Each is named, with the way to write it here.
import { refuse } from '../../base/ScheduleError.js';

/** Gives the error's rule for text in one notation, and `undefined` for other text. */
type Notation = (text: string) => string | undefined;

const RRULE_UNITS: Record<string, string> = { secondly: 'second', minutely: 'minute', hourly: 'hour' };
const RRULE_DAYS = ['sun', 'mon', 'tue', 'wed', 'thu', 'fri', 'sat'];
const SYSTEMD =
  /^(?:([a-z,.-]+) )?(?:(?:([^ -]+)-)?([^ -]+)-([^ -]+)(?: |$))?(?:([^ :]+):([^ :]+)(?::([^ :]+))?)?(?: ([a-z]\S+))?$/i;

export function refuseOtherNotations(text: string): void {
  for (const notation of [rrule, repeatingInterval, instant, timeSpan, systemd, configLine]) {
    const rule = notation(text);
    if (rule) refuse('schedule', text, rule);
  }
}

/** Only a rule that takes nothing from its start date has an exact translation. */
const rrule: Notation = (text) => {
  if (!/\b(freq=|rrule:|dtstart[:;])/i.test(text)) return undefined;
  const pairs = text
    .toLowerCase()
    .replace(/^rrule:|;$|;interval=1\b/g, '')
    .split(';');
  const parts = Object.fromEntries(pairs.map((pair) => pair.split('='))) as Partial<Record<string, string>>;
  const { freq = '', byday, byhour, byminute = '0', bysecond = '0', ...rest } = parts;
  const days = byday?.split(',').map((code) => RRULE_DAYS.find((day) => day.slice(0, 2) === code)) ?? [];
  const times = byhour?.split(',').flatMap((h) => byminute.split(',').map((m) => `${h}:${m.padStart(2, '0')}`));
  const isDaily = (freq === 'daily' || (freq === 'weekly' && byday)) && !days.includes(undefined) && bysecond === '0';

  const english =
    pairs.length === 1 && Object.hasOwn(RRULE_UNITS, freq)
      ? `every ${RRULE_UNITS[freq]}`
      : isDaily &&
        times &&
        Object.keys(rest).length === 0 &&
        `every ${days.join(', ') || 'day'} at ${times.join(', ')}`;
  const remedy = english ? `write "${english}"` : 'use English such as "every monday at 9:00", or cron text';
  return `is an iCalendar RRULE; ${remedy}, or follow the manual's recipe for rrule-temporal`;
};

const repeatingInterval: Notation = (text) => {
  const [match, count, start, period] = /^r(\d*|-1)\/(?:(\d[^/]*)\/)?(?:(p[^/]+)$)?/i.exec(text) ?? [];
  if (!match) return undefined;
  const remedy = period
    ? `write "every ${period}${start ? ` from ${start}` : ''}"`
    : 'give the period and its start, such as "every PT15M from 2027-01-01T09:00Z"';
  return `is an ISO 8601 repeating interval; ${remedy}${Number(count) > 0 ? ", and count the ticks with RxJS's take" : ''}`;
};

const instant: Notation = (text) =>
  /^\d{4}-\d\d-\d\d([t ][\d:.]+(z|[+-][\d:]+)?)?$/i.test(text)
    ? `is one instant; to occur once, write "at ${text}"`
    : undefined;

/** Azure's timers take `00:05:00` for every five minutes. */
const timeSpan: Notation = (text) => {
  const [match, days, ...clock] = /^(?:(\d+)\.)?(\d\d?):(\d\d):(\d\d)$/.exec(text) ?? [];
  if (!match) return undefined;
  const terms = [days, ...clock].map((count, i) => (Number(count) ? `${Number(count)}${'dhms'[i]}` : ''));
  const meanings = [terms.join('') && `"every ${terms.join('')}"`, !days && `"at ${text}"`].filter(Boolean);
  return `could be a .NET TimeSpan or a time of day; write ${meanings.join(' or ') || 'a period such as "5m"'}`;
};

const systemd: Notation = (text) => {
  const event = text.replace(/^oncalendar ?= ?/i, '');
  const isEvent = /(^| )([\d*][^ -]*-)?(\*-[\d*]|[\d,.]+-\*|\*~\d)\S*( \S+:|$)|\*:[\d*]|:\*|:\d+[/]\d|\w\.\.\w/.test(
    event,
  );
  if (event === text && (!isEvent || event.split(' ').length > 4)) return undefined;
  const [match, weekday, year = '*', month = '*', day = '*', hour = '0', minute = '0', second = '0', zone] =
    SYSTEMD.exec(event.includes(' ') || event.includes(':') ? event : `${event} 0:0`) ?? [];
  const fields = [second, minute, hour, day, month, weekday ? `${day === '*' ? '' : '+'}${weekday}` : '*', year];
  const isShort = year === '*' && Number(second) === 0;
  const cron = (isShort ? fields.slice(1, 6) : fields)
    .join(' ')
    .replaceAll('..', '-')
    .replace(/\b0(?=\d)/g, '');
  const remedy =
    match && !/[~.]|ly\b/i.test(cron)
      ? `write "${zone ? `CRON_TZ=${zone} ` : ''}${cron}"`
      : 'use English such as "every monday at 9:00", or cron text';
  return `is a systemd calendar event; ${remedy}`;
};

/** `schedule: "0 9 * * *"`, `CRON=0 9 * * *` or `@Scheduled(cron = "0 0 9 * * *")`. */
const configLine: Notation = (text) => {
  const [, key, value] =
    /^(?:- )?(@?(?!(?:cron_)?tz\b)[a-z][\w.(-]*) ?[:=] ?["'“]?([^"'”]+)["'”]?\)?[,;]?$/i.exec(text) ?? [];
  const dialect = /^@scheduled/i.test(key ?? '') ? ", with the dialect 'spring'" : '';
  return value && `is a line of code or of a configuration file; pass its value alone, "${value}"${dialect}`;
};
