import { type Field, KUBERNETES_WEEKDAY, QUARTZ_WEEKDAY, WEEKDAY } from './fields.js';

/**
 * A system whose cron text means something else than rxtick's own. With its name, the text selects the same local times
 * as it does in that system.
 *
 * @example
 * cron('0 0 9 ? * 2-6', { dialect: 'quartz' }); // Monday to Friday; without the dialect, Tuesday to Saturday
 */
export type Dialect = 'quartz' | 'spring' | 'kubernetes' | 'jenkins';

/** The fields of an expression in lower case: second, minute, hour, day, month, weekday, and perhaps year. */
export type Words = [string, string, string, string, string, string, string?];

/** How one system reads cron text. */
export interface DialectRules {
  /** The numbers of fields that it takes. */
  readonly lengths: readonly number[];
  readonly weekday: Field;
  /** Rewrites the field at `position` in `Words` as rxtick would say the same. */
  translate(word: string, position: number): string;
  /** Whether a date must match both the day and the weekday, or just one. Gets the fields as they were written. */
  needsBothDays(day: string, weekday: string): boolean;
}

const DAY_POSITION = 3;
const WEEKDAY_POSITION = 5;

/** rxtick's own rules: crontab's, with `+` before the weekday to ask for both days. */
export const STANDARD: DialectRules = {
  lengths: [5, 6, 7],
  weekday: WEEKDAY,
  translate: (word, position) => (position === WEEKDAY_POSITION && word[0] === '+' ? word.slice(1) : word),
  needsBothDays: (day, weekday) => day[0] === '*' || weekday[0] === '*' || weekday[0] === '+',
};

/** For the option `weekdays: 'quartz'`, which changes nothing but their numbers. */
export const QUARTZ_NUMBERS: DialectRules = { ...STANDARD, weekday: QUARTZ_WEEKDAY };

export const DIALECTS: Record<Dialect, DialectRules> = {
  quartz: {
    lengths: [6, 7],
    weekday: QUARTZ_WEEKDAY,
    // A bare L weekday is Saturday, a step needs no start, and Quartz does not read a step that follows a name.
    translate: (word, position) =>
      position === WEEKDAY_POSITION && word === 'l'
        ? '7'
        : word.replace(/(^|,)\//g, '$1*/').replace(/([a-z]{3})\/\d+/g, '$1'),
    // Quartz wants a ? in one of the two, which matches every day.
    needsBothDays: () => true,
  },
  spring: {
    lengths: [6],
    weekday: WEEKDAY,
    // The week runs from Monday (1) to Sunday (7), except that a Sunday which opens a range is 0.
    translate: (word, position) =>
      position === WEEKDAY_POSITION
        ? word
            .replace(/sun(day)?/g, '7')
            .replaceAll('7-', '0-')
            .replaceAll('*/', '1/')
        : word,
    needsBothDays: () => true,
  },
  kubernetes: {
    lengths: [5],
    weekday: KUBERNETES_WEEKDAY,
    translate: (word) => word,
    // Only a star that stands for every value counts: */2 does not, and 1,* does.
    needsBothDays: (day, weekday) => /\*(\/0*1)?,/.test(`${day},${weekday},`),
  },
  jenkins: {
    lengths: [5],
    weekday: WEEKDAY,
    // H/1 is the same as H, and a hashed day stays within 1-28 even with a step.
    translate: (word, position) =>
      word.replace(/([h)])\/0*1\b/g, '$1').replaceAll('h/', position === DAY_POSITION ? 'h(1-28)/' : 'h/'),
    needsBothDays: () => true,
  },
};

export const DIALECT_NAMES = /* @__PURE__ */ Object.keys(DIALECTS) as [Dialect, ...Dialect[]];
