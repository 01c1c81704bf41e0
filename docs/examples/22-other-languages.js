// Cron text in the user's language. It needs `npm install cronstrue`.
import cronstrue from 'cronstrue/i18n.js';
import { cron, describeSchedule } from 'rxtick';

// cronstrue words what was typed, and not what occurs. It calls */45 "every 45 minutes", it says "and" where cron means
// "the day or the weekday", and it refuses +fri, L-3W and 5#L. So it gets only five plain fields, with steps that
// divide an hour. Any other schedule is described in English.
function isPlain(text) {
  const [, step = 1, day, weekday] =
    /^(?:\*\/(\d+)|[\d*,-]+) [\d*,-]+ ([\d*,-]+) [\d*,-]+ ([\d*,-]+)$/.exec(text) ?? [];
  return 60 % step === 0 && (day === '*' || weekday === '*');
}

function describeIn(locale, text, timeZone) {
  const schedule = cron(text, { timeZone });
  if (!isPlain(text) || schedule.next(Date.now()) === undefined) return describeSchedule(schedule);
  return `${cronstrue.toString(text, { locale, use24HourTimeFormat: true })} (${schedule.timeZone})`;
}

console.log(describeIn('de', '30 9 * * 1-5', 'Europe/Berlin'));
console.log(describeIn('fr', '*/15 * * * *', 'Europe/Paris'));
for (const text of ['*/45 * * * *', '0 0 13 * 5', '0 0 30 2 *']) console.log(describeIn('de', text, 'UTC'));

// Output:
// Um 09:30, Montag bis Freitag (Europe/Berlin)
// Toutes les 15 minutes (Europe/Paris)
// At minutes 0 and 45 of every hour in UTC
// At 00:00 on the 13th of the month or on any Friday in UTC
// Never, as no date falls on the 30th of February, in UTC
