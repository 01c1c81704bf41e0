import { parseDuration } from '../../time/parseDuration.js';
import { readMoment } from '../../time/readInstant.js';
import { readTimeOfDay } from '../../time/timeOfDay.js';
import { DAY } from '../../time/units.js';
import { textOf } from '../combinators/compose.js';
import { readOffset } from '../kinds/aligned.js';
import { readStep } from '../kinds/Step.js';
import { readWeekdays } from '../kinds/weekdays.js';
import { checkSchedule, type Schedule } from '../Schedule.js';
import { followsClock, rulesInWords, rulesOfStep } from './clockRules.js';
import { describeCron, MAX_TIMES, steppedTimes } from './describeCron.js';
import { describeEvery } from './describeEvery.js';
import { cronFieldsOf, type Parts, partsOf, type Settings } from './partsOf.js';
import * as words from './wording.js';

/** A list of times is told whole up to this length, which leaves the sentence short enough for `parseSchedule`. */
const MAX_TIMES_LENGTH = 700;
/** In a union, such a clause could seem to cover the members before its own. */
const CLAUSE = /, (but|counted|each|except|offset|starting) /;

/**
 * Tells in one English sentence when a schedule occurs, and ends with its zone. It tells what happens, which is not
 * always what the text seemed to say. A long list is cut short. The wording may improve, so store the JSON instead.
 *
 * @example
 * describeSchedule(cron('0 9 * * 1-5', { timeZone: 'UTC' })); // 'At 09:00 on Monday through Friday in UTC'
 * describeSchedule(cron('0/45 * * * *', { timeZone: 'UTC' })); // 'At minutes 0 and 45 of every hour in UTC'
 */
export function describeSchedule(schedule: Schedule): string {
  checkSchedule(schedule);
  const [zone, other] = new Set(zonesIn(schedule));
  const shared = other === undefined ? zone : undefined;
  return words.capitalized(withZone(phrase(schedule, shared, words.MAX_LISTED), shared));
}

/** Instants need no zone, and are told in UTC. */
function zoneOf(schedule: Schedule, { kind, settings }: Parts): string | undefined {
  if (kind === 'custom') return schedule.timeZone;
  return (settings as { timeZone?: string }).timeZone ?? (kind === 'at' ? 'UTC' : undefined);
}

function zonesIn(schedule: Schedule): string[] {
  const parts = partsOf(schedule);
  const zone = zoneOf(schedule, parts);
  return [...parts.inner.flatMap(zonesIn), ...(zone ? [zone] : [])];
}

function withZone(text: string, zone: string | undefined): string {
  const hasClauses = /; | in |, (as|but|counted|each|except|offset|starting) /.test(text);
  return zone ? `${text}${hasClauses ? ',' : ''} in ${zone}` : text;
}

/** Each part names its own zone unless all share one. `room` is how many members of unions may still be told. */
function phrase(schedule: Schedule, shared: string | undefined, room: number): string {
  const parts = partsOf(schedule);
  const zone = zoneOf(schedule, parts) ?? shared;
  const told = (text: string): string => withZone(text, shared ? undefined : zone);
  const wrapped = (clause: string): string => {
    const inner = phrase(parts.inner[0]!, shared, room);
    const isUnion = partsOf(parts.inner[0]!).inner.length > 1;
    return clause ? `${inner}${isUnion ? `; all of these${clause.replace(' but', '')}` : clause}` : inner;
  };

  switch (parts.kind) {
    case 'cron':
    case 'unitCron':
      return told(describeCron(cronFieldsOf(parts), parts.settings.timeZone, parts.settings));
    case 'every':
      return told(describeEvery(parts.settings));
    case 'daily':
      return told(describeDaily(parts.settings));
    case 'at':
      return told(describeInstants(parts.settings));
    case 'union':
      return describeUnion(parts.inner, shared, room);
    case 'between': {
      const clause = describeBounds(parts.settings, zone ?? schedule.timeZone ?? 'UTC');
      return withZone(wrapped(clause), shared || !clause ? undefined : (schedule.timeZone ?? 'UTC'));
    }
    case 'during':
      return told(describeWindow(parts.settings, partsOf(parts.inner[0]!), wrapped));
    case 'exceptDays':
      return told(wrapped(describeExceptions(parts.settings)));
    case 'jittered':
      return wrapped(describeJitter(parts.settings));
    case 'custom':
      return told(`at the times of ${textOf(schedule)}`);
  }
}

const onWeekdays = (days: string[] | undefined): string =>
  days ? ` on ${words.weekdaysInWords(readWeekdays(days))}` : '';

function describeDaily(settings: Settings['daily']): string {
  const { times, days } = settings;
  const offsets = times.map((time) => readTimeOfDay('time', time));
  const step = times.length > MAX_TIMES ? words.evenStep(offsets) : undefined;
  const list = words.joined(times);
  const fits = list.length <= MAX_TIMES_LENGTH;
  // "Every hour" implies other rules for gaps and folds than a list does, so the list is the shorter way to be exact.
  if (step && !(followsClock(step) && fits)) {
    return steppedTimes(offsets, step) + onWeekdays(days) + rulesInWords(settings, rulesOfStep(step));
  }
  const shown = fits ? list : words.shortList(times, String, 'time');
  return `at ${shown}${onWeekdays(days) || ' every day'}${rulesInWords(settings)}`;
}

function describeInstants({ instants, timeZone = 'UTC', gap = 'end', fold = 'first' }: Settings['at']): string {
  if (instants.length === 0) return 'never, as no instant is listed';
  const list = words.shortList(instants, (instant) => words.momentInWords(instant, timeZone), 'time');
  return `${instants.length === 1 ? 'once, ' : ''}on ${list}${rulesInWords({ gap, fold })}`;
}

function describeUnion(members: readonly Schedule[], shared: string | undefined, room: number): string {
  if (members.length === 0) return 'never, as no schedule is listed';
  const shown = members.slice(0, room);
  const texts = shown
    .map((member) => phrase(member, shared, Math.ceil(room / shown.length)))
    .map((text, i) =>
      (text.includes('; ') && members.length > 1) || (i > 0 && CLAUSE.test(text)) ? `(${text})` : text,
    );
  const more = members.length - shown.length;
  return [...texts, ...(more ? [`at the times of ${words.counted(more, 'more schedule')}`] : [])].join('; and ');
}

function describeBounds({ start, end }: Settings['between'], timeZone: string): string {
  const [first, last] = [start, end].map((bound) => bound && words.momentInWords(bound, timeZone));
  if (first && last) return `, but only from ${first} through ${last}`;
  return first ? `, but not before ${first}` : last ? `, but not after ${last}` : '';
}

function describeWindow(settings: Settings['during'], inner: Parts, wrapped: (clause: string) => string): string {
  const [from, to] = [settings.from, settings.to].map((time) => (time === '24:00' ? DAY : readTimeOfDay('time', time)));
  const end = to! % 1000 === 1 ? `through ${words.timeInWords(to! - 1)}` : `to just before ${settings.to}`;
  const hours = from === 0 && to! % DAY === 0 ? '' : ` from ${settings.from} ${end}`;
  const days = onWeekdays(settings.days);
  const isOvernight = hours && days && to! <= from! && to !== 0;

  // "Every 15 minutes from 09:00" says that 09:00 is one of the times, so other windows are told as the filters they are.
  if (inner.kind === 'every' && inner.settings.timeZone === settings.timeZone && !inner.settings.from) {
    const { unit, size } = readStep(inner.settings.period);
    if (unit === 'ms' && followsClock(size) && (from! - readOffset(inner.settings.offset)) % size === 0) {
      return words.everyElapsed(size) + hours + (isOvernight ? ' the next day,' : '') + days;
    }
  }
  return wrapped(hours || days ? `, but only${hours}${isOvernight ? ' the next day,' : ''}${days}` : '');
}

function describeExceptions({ days }: Settings['exceptDays']): string {
  if (typeof days === 'function') return `, except on the days that ${days.name || 'a function'} picks`;
  const inWords = (day: string): string =>
    day.startsWith('--')
      ? `${Number(day.slice(5))} ${words.monthName(Number(day.slice(2, 4)))} of every year`
      : words.dateInWords(readMoment('day', day).time);
  return days.length > 0 ? `, except on ${words.shortList(days, inWords, 'day')}` : '';
}

function describeJitter({ amount, mode, seed }: Settings['jittered']): string {
  const ms = parseDuration(amount);
  const most = words.durationInWords(mode === 'avg' ? ms / 2 : ms);
  const direction = { add: 'later', sub: 'earlier', avg: 'earlier or later' }[mode];
  return ms ? `, each up to ${most} ${direction} (seed ${JSON.stringify(seed)})` : '';
}
