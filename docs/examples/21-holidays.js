// Working days without a country's public holidays. It needs `npm install date-holidays`.
import Holidays from 'date-holidays';
import { exceptDays, occurrences, parseSchedule } from 'rxtick';

// Without `types`, days on which people work, such as Maundy Thursday, count as holidays too.
const berlin = new Holidays('DE', 'BE', { types: ['public'] });

// The predicate gets noon in the schedule's zone, so give the schedule the country's zone. It knows every year, and
// holidays that last several days. Unlike a list of days, it cannot be stored as JSON.
const isHoliday = (noon) => Boolean(berlin.isHoliday(new Date(noon.getTime())));
const workingDays = exceptDays(parseSchedule('every weekday at 9am in Europe/Berlin'), isHoliday);

// In 2027, Good Friday is 26 March and Easter Monday is 29 March.
for (const time of occurrences(workingDays, { after: '2027-03-24', until: '2027-03-31' })) {
  console.log(new Date(time).toISOString());
}

// Output:
// 2027-03-24T08:00:00.000Z
// 2027-03-25T08:00:00.000Z
// 2027-03-30T07:00:00.000Z
