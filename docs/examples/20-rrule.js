// An iCalendar RRULE as a schedule. It needs `npm install rrule-temporal`.
// The older `rrule` package is not safe here: with a TZID, its answers are off by the host's offset.
import { RRuleTemporal } from 'rrule-temporal';
import { wallClockTick } from 'rxtick';
import { VirtualClock } from 'rxtick/testing';

// Store the rule's text. This schedule is code, so it has no JSON.
function rrule(rruleString) {
  const rule = new RRuleTemporal({ rruleString });
  return {
    next: (after) => rule.next(new Date(after))?.epochMilliseconds,
    // With this, `exceptDays` and `during` read their days in the rule's zone.
    timeZone: rule.options().tzid,
  };
}

// The second to last working day of the month, three times.
const payroll = rrule(`DTSTART;TZID=Europe/Berlin:20270128T090000
RRULE:FREQ=MONTHLY;BYDAY=MO,TU,WE,TH,FR;BYSETPOS=-2;COUNT=3`);
console.log(payroll.timeZone);

const scheduler = new VirtualClock({ startAt: '2027-01-01T00:00Z' });

wallClockTick(payroll, { scheduler }).subscribe({
  next: (tick) => console.log(new Date(tick.scheduledAt).toISOString()),
  complete: () => console.log('The rule has ended.'),
});
await scheduler.advanceBy('100d');

// Output:
// Europe/Berlin
// 2027-01-28T08:00:00.000Z
// 2027-02-25T08:00:00.000Z
// 2027-03-30T07:00:00.000Z
// The rule has ended.
