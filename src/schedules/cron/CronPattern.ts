import { firstDayOf, monthOf, monthOfYear, weekdayOf } from '../../time/calendar.js';
import type { WallPattern } from '../../time/nextInZone.js';
import { firstBits, nextBit, nextOfSixty, NONE } from './bits.js';
import { daysByRules } from './dayRules.js';
import type { Words } from './dialects.js';
import { type Field, YEAR } from './fields.js';
import type { FieldValues } from './readField.js';
import { hasValue, type ValueSet } from './ValueSet.js';

/** The fields of a cron expression, read. */
export interface CronFields {
  /** The text of each field, as rxtick would write it but for the numbers of the weekdays. */
  words: Words;
  /** How `words` numbers the weekdays. */
  weekdayField: Field;
  seconds: FieldValues;
  minutes: FieldValues;
  hours: FieldValues;
  days: FieldValues;
  months: FieldValues;
  weekdays: FieldValues;
  years: FieldValues | undefined;
  /** Whether a day must match both the day and the weekday field, or just one. */
  needsBothDays: boolean;
  followsClock: boolean;
}

const SECONDS_IN_DAY = 86_400;
/** Multiplying a week's seven bits by this lays five weeks end to end. */
const FIVE_WEEKS = 0b1_0000001_0000001_0000001_0000001;
/** Any 40 years hold every kind of year: leap or not, beginning on each weekday. */
const MONTHS_TO_SEE_ALL = 41 * 12;

/**
 * The search through cron fields. Every matching day has the same times, so the time and the day are found apart.
 *
 *     30 9,17 * * mon, from Monday 18:00
 *     1. Is a time left today?          No, so the earliest day is Tuesday.
 *     2. Which day matches from there?  Next Monday.
 *     3. Which time on that day?        It is not today, so the first one: 09:30.
 *
 * Each field is a mask of bits (see bits.ts), so that the next value of a field takes one step to find.
 */
export class CronPattern implements WallPattern {
  readonly followsClock: boolean;
  private readonly secondsLow: number;
  private readonly secondsHigh: number;
  private readonly minutesLow: number;
  private readonly minutesHigh: number;
  private readonly hours: number;
  private readonly days: FieldValues;
  private readonly months: number;
  private readonly weekdays: FieldValues;
  private readonly years: ValueSet | undefined;
  private readonly needsBothDays: boolean;
  /** True when every day matches, as in most expressions. The calendar then need not be looked at. */
  private readonly isDaily: boolean;
  /** The first time of a matching day, in seconds. */
  private readonly firstTime: number;

  constructor(fields: CronFields) {
    this.followsClock = fields.followsClock;
    this.secondsLow = fields.seconds.set[0]!;
    this.secondsHigh = fields.seconds.set[1]!;
    this.minutesLow = fields.minutes.set[0]!;
    this.minutesHigh = fields.minutes.set[1]!;
    this.hours = fields.hours.set[0]!;
    this.days = fields.days;
    this.months = fields.months.set[0]!;
    this.weekdays = fields.weekdays;
    this.years = fields.years?.set;
    this.needsBothDays = fields.needsBothDays;
    this.isDaily =
      this.days.set[0] === firstBits(31) &&
      this.weekdays.set[0] === firstBits(7) &&
      this.months === firstBits(12) &&
      !this.years;
    this.firstTime = nextBit(this.hours, 0) * 3600 + this.nextMinute(0) * 60 + this.nextSecond(0);
  }

  nextWall(from: number): number {
    const seconds = Math.ceil(from / 1000);
    const today = Math.floor(seconds / SECONDS_IN_DAY) | 0;
    const timeToday = this.nextTime((seconds - today * SECONDS_IN_DAY) | 0);
    const earliest = timeToday === NONE ? today + 1 : today;
    const day = this.isDaily ? earliest : this.nextDay(earliest);
    return (day * SECONDS_IN_DAY + (day === today ? timeToday : this.firstTime)) * 1000;
  }

  /** The first matching second of a day at or after `from`, or NONE. */
  private nextTime(from: number): number {
    const hour = (from / 3600) | 0;
    if (nextBit(this.hours, hour) === hour) {
      const minute = ((from / 60) | 0) % 60;
      // Keep as much of `from` as matches: first its hour and minute, and then only its hour.
      const second = this.nextMinute(minute) === minute ? this.nextSecond(from % 60) : NONE;
      if (second !== NONE) return hour * 3600 + minute * 60 + second;
      const laterMinute = this.nextMinute(minute + 1);
      if (laterMinute !== NONE) return hour * 3600 + laterMinute * 60 + (this.firstTime % 60);
    }
    // When a larger field moves on, the smaller ones start again from their first values.
    const laterHour = nextBit(this.hours, hour + 1);
    return laterHour === NONE ? NONE : laterHour * 3600 + (this.firstTime % 3600);
  }

  private nextMinute(from: number): number {
    return nextOfSixty(this.minutesLow, this.minutesHigh, from);
  }

  private nextSecond(from: number): number {
    return nextOfSixty(this.secondsLow, this.secondsHigh, from);
  }

  /** The first matching day at or after `from`, or Infinity. */
  private nextDay(from: number): number {
    const { years } = this;
    let month = monthOf(from);
    const end = years ? YEAR.size * 12 : month + MONTHS_TO_SEE_ALL;
    while (month < end) {
      // 1. Go to the next matching month of this year. If there is none, or the year does not match, go to January.
      const current = monthOfYear(month);
      const match = years && !hasValue(years, Math.floor(month / 12)) ? NONE : nextBit(this.months, current);
      month += (match === NONE ? 12 : match) - current;
      if (match === NONE) continue;

      // 2. Take the first matching day of that month that has not passed. If there is none, go on from the next month.
      const first = firstDayOf(month);
      const length = firstDayOf(++month) - first;
      const day = nextBit(this.daysIn(length, weekdayOf(first)), Math.max(from - first, 0));
      if (day !== NONE) return first + day;
    }
    return Infinity;
  }

  /** The matching days of a month, as a mask whose bit 0 is the 1st. */
  private daysIn(length: number, firstWeekday: number): number {
    const { days, weekdays } = this;
    // Turn the week so that it begins on the weekday of the 1st, and repeat it through the month.
    const twoWeeks = weekdays.set[0]! | (weekdays.set[0]! << 7);
    const firstWeek = (twoWeeks >> firstWeekday) & firstBits(7);
    const byWeekday = Math.imul(firstWeek, FIVE_WEEKS) | daysByRules(weekdays.rules, length, firstWeekday);
    const byDay = days.set[0]! | daysByRules(days.rules, length, firstWeekday);
    return (this.needsBothDays ? byDay & byWeekday : byDay | byWeekday) & firstBits(length);
  }
}
