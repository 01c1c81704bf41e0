// Notations that rxtick does not read. Each is named, with the way to write it here.
import { refuse } from '../../base/ScheduleError.js';
import { WEEKDAY_NAMES } from '../../time/calendar.js';
import { formatMoment } from '../../time/readInstant.js';
import { parseWrittenDate } from '../../time/writtenDate.js';
import type { ScheduleOptions } from './scheduleText.js';

interface Finding {
  name: string;
  /** The same schedule in text that rxtick reads, once for each thing that it could mean. */
  translations: (string | false | undefined)[];
  /** What the translations need, which `addition` tells the user. */
  options?: ScheduleOptions;
  /** The way to do it if there is no translation. */
  remedy?: string | undefined;
  addition?: string;
}

const SYSTEMD =
  /^(?:([a-z,.-]+) )?(?:(?:([^ -]+)-)?([^ -]+)-([^ -]+)(?: |$))?(?:([^ :]+):([^ :]+)(?::([^ :]+))?)?(?: ([a-z]\S+))?$/i;
const MEANT_AS_SYSTEMD = /^(?!(?:\S+ ){4}).*(\*[-~:][\d*]|\d-\*|:\*|:\d+\/\d|\w\.\.\w)/;
const SYSTEMD_SHORTHANDS = new Map([
  ['minutely', '* * * * *'],
  ['quarterly', '0 0 1 1,4,7,10 *'],
  ['semiannually', '0 0 1 1,7 *'],
]);
const SETTING =
  /^(?:- )?(?!(?:cron_)?tz\b|at :)(@?[a-z][a-z_.(-]*)(?: ?[:=] ?| ?\( ?(?=["'\u2018\u201c]))["'\u2018\u201c]?([^"'\u2019\u201d]+)["'\u2019\u201d]? ?\)?[,;]?$/i;
/** Under another key, such as `timeout` or `start`, a duration or a time is no schedule. */
const SCHEDULE_KEY = /(cron|schedule|expression|interval|every|frequency|rate|^period)$/i;

/** Throws if clean text is in one of the notations. A translation is offered only if `parse` reads it. */
export function refuseOtherNotations(text: string, parse: (text: string, options?: ScheduleOptions) => unknown): void {
  const works = (translation: Finding['translations'][number]): boolean => {
    try {
      return Boolean(translation && parse(translation, finding?.options));
    } catch {
      return false;
    }
  };
  const finding =
    rrule(text) ??
    repeatingInterval(text) ??
    instant(text) ??
    timeSpan(text) ??
    systemd(text) ??
    systemdDelay(text) ??
    setting(text);
  if (!finding) return;
  const advice = finding.translations.filter(works).map((translation) => `"${translation}"`);
  const remedy =
    advice.length > 0
      ? `write ${advice.join(' or ')}`
      : (finding.remedy ?? 'use cron text, or English such as "every day at 9:00"');
  refuse('schedule', text, `is ${finding.name}; ${remedy}${finding.addition ?? ''}`);
}

/** Only a rule that takes little from its start date has a translation. */
function rrule(text: string): Finding | undefined {
  if (!/\b(freq=|rrule:|dtstart[:;])/i.test(text)) return undefined;
  const pairs = text
    .toLowerCase()
    .replace(/^rrule:|;$|;interval=1\b/g, '')
    .split(';');
  const parts = Object.fromEntries(pairs.map((pair) => pair.split('='))) as Partial<Record<string, string>>;
  const { freq, byday, byhour, byminute = '0', bysecond = '0', ...rest } = parts;
  const days = byday?.split(',').map((code) => WEEKDAY_NAMES.find((day) => day.slice(0, 2) === code) ?? '?');
  const minutes = byminute.split(',').map((minute) => minute.padStart(2, '0'));
  const times = byhour?.split(',').flatMap((hour) => minutes.map((minute) => `${hour}:${minute}`));
  const isDaily = (freq === 'daily' || (freq === 'weekly' && days)) && bysecond === '0' && !Object.keys(rest).length;
  return {
    name: 'an iCalendar RRULE',
    translations: [isDaily && times && `every ${days?.join(', ') ?? 'day'} at ${times.join(', ')}`],
    addition: ', or use rrule-temporal as the recipes show',
  };
}

function repeatingInterval(text: string): Finding | undefined {
  const [match, count, start, period] = /^r(\d*|-1)\/(?:(\d[^/]*)\/)?(?:(p[^/]+)$)?/i.exec(text) ?? [];
  if (!match) return undefined;
  // The days and months are those of the start's own offset. In another zone the start may fall on another date.
  const offset = /t.*?(z|[+-][\d:]+)$/i.exec(start ?? '')?.[1];
  const zone = offset ? ` in ${offset.replace(/z/i, 'UTC')}` : '';
  return {
    name: 'an ISO 8601 repeating interval',
    translations: [period && `every ${period}${start ? ` from ${start}` : ''}${zone}`],
    addition: Number(count) > 0 ? ", and count the ticks with RxJS's take" : '',
  };
}

function instant(text: string): Finding | undefined {
  const written = parseWrittenDate('schedule', text.replace(/^(once,? )?(at|on) /i, ''));
  return written && { name: 'an instant', translations: [`at ${formatMoment(written.time, written.isWall)}`] };
}

/** Azure's timers take `00:05:00` for every five minutes. */
function timeSpan(text: string): Finding | undefined {
  const [match, ...counts] = /^(?:(\d+)\.)?(\d\d?):(\d\d):(\d\d)$/.exec(text) ?? [];
  if (!match) return undefined;
  const period = counts.map((count, i) => (Number(count) ? `${Number(count)}${'dhms'[i]}` : '')).join('');
  return { name: 'a .NET TimeSpan or a time of day', translations: [`every ${period}`, `at ${text}`] };
}

function systemd(text: string): Finding | undefined {
  const event = text.replace(/^oncalendar ?= ?/i, '');
  if (event === text && !MEANT_AS_SYSTEMD.test(text)) return undefined;
  const [match, weekday, year = '*', month = '*', day = '*', hour = '0', minute = '0', second = '0', zone] =
    SYSTEMD.exec(/[ :]/.test(event) ? event : `${event} 0:0`) ?? [];
  const fields = [second, minute, hour, day, month, weekday ? `${day === '*' ? '' : '+'}${weekday}` : '*', year];
  const cron = (year === '*' && Number(second) === 0 ? fields.slice(1, 6) : fields).join(' ');
  const tidy = cron.replaceAll('..', '-').replace(/\b0(?=\d)/g, '');
  // Its other shorthands, such as `weekly`, mean what they do in English here.
  const translation = /^[a-z]+ly$/i.test(event)
    ? (SYSTEMD_SHORTHANDS.get(event.toLowerCase()) ?? event)
    : match && `${zone ? `CRON_TZ=${zone} ` : ''}${tidy}`;
  return { name: 'a systemd calendar event', translations: [translation] };
}

/** These count from an event, such as the boot, and a schedule counts on the clock. */
function systemdDelay(text: string): Finding | undefined {
  const event = /^on(boot|startup|active|unitactive|unitinactive)sec ?=/i.exec(text)?.[1]?.toLowerCase();
  if (!event) return undefined;
  const repeating = event === 'unitactive' ? 'use intervalTick' : 'use fixedDelay';
  const remedy = event.startsWith('unit') ? repeating : 'it fires once, so use sleep';
  return { name: 'a systemd timer that counts from an event', translations: [], remedy };
}

/** `schedule: "0 9 * * *"`, `CRON=0 9 * * *`, `@Scheduled(cron = "0 0 9 * * *")` or a Jenkinsfile's `cron('H 9 * * *')`. */
function setting(text: string): Finding | undefined {
  const [, key = '', value] = SETTING.exec(text) ?? [];
  if (!value) return undefined;
  const isSchedule = SCHEDULE_KEY.test(key) || /^@|[*?]/.test(value);
  const finding = { name: 'a line of code or of a configuration file', translations: [isSchedule && value] };
  if (/^@scheduled/i.test(key))
    return { ...finding, options: { dialect: 'spring' }, addition: ", with the dialect 'spring'" };
  if (!/^cron ?\(/i.test(text)) return finding;
  const addition = ", with the dialect 'jenkins' and the job's name as hashKey if it is from a Jenkinsfile";
  return { ...finding, options: { dialect: 'jenkins', hashKey: 'job' }, addition };
}
