import { Cache } from '../base/Cache.js';
import { cleanText } from '../base/cleanText.js';
import { refuse } from '../base/ScheduleError.js';
import { WEEKDAY_NAMES, weekdayOf } from './calendar.js';
import { DAY, HOUR, MINUTE, SECOND } from './units.js';
import { Zone } from './Zone.js';

const FIXED = /^(?:utc|gmt)? ?([+-]) ?(\d\d?)(?::?([0-5]\d))?$/i;
/** `Intl` takes many of these, and means Bangladesh by BST. The ones let through are IANA names that mean what they say. */
const ABBREVIATION = /^(?!gmt|uct|[cemw]et)[a-z]{2,3}t$/i;
const SUGGESTIONS: Record<string, string> = {
  B: 'Europe/London',
  I: 'Asia/Kolkata, Europe/Dublin or Asia/Jerusalem',
  E: 'America/New_York',
  C: 'America/Chicago or Asia/Shanghai',
  M: 'America/Denver',
  P: 'America/Los_Angeles',
  J: 'Asia/Tokyo',
};

const WINDOWS_NAME = / time|^\(utc/i;
/** The name of a host's zone that changes its clocks, where `Intl` cannot tell which zone that is. */
const UNNAMED_HOST = '(host)';

const zones = /* @__PURE__ */ new Cache<string, Zone>(1000);
let host: { winter: number; summer: number; zone: Zone } | undefined;

/** The zone of an IANA name or a fixed offset. By default it is the host's. */
export function readZone(timeZone = UNNAMED_HOST): Zone {
  if (timeZone === UNNAMED_HOST) return hostZone();
  return zones.get(timeZone) ?? zones.keep(timeZone, createZone(cleanText('timeZone', timeZone)));
}

function createZone(text: string): Zone {
  const fail: (rule: string) => never = (rule) => refuse('timeZone', text, rule);
  const name = text.replace(/(?<=\w) (?=\w)/g, '_');
  if (/^(utc|z)$/i.test(name)) return new Zone('UTC', () => 0);

  const [, sign, hours, minutes = 0] = FIXED.exec(name) ?? [];
  if (sign) {
    const size = Number(hours) * HOUR + Number(minutes) * MINUTE;
    return size <= 18 * HOUR ? fixedZone(sign === '+' ? size : 0 - size) : fail('is outside -18:00 to +18:00');
  }

  if (ABBREVIATION.test(name)) {
    const suggestion = SUGGESTIONS[name.toUpperCase().replace(/[SD]T$/, '')] ?? 'Europe/Berlin';
    fail(`abbreviations mislead; use an IANA name such as ${suggestion}`);
  }
  let clock: Intl.DateTimeFormat;
  try {
    clock = new Intl.DateTimeFormat('en-US', {
      timeZone: name,
      hour12: false,
      weekday: 'short',
      hour: 'numeric',
      minute: 'numeric',
      second: 'numeric',
    });
  } catch {
    const cause = WINDOWS_NAME.test(text) ? 'a Windows name' : 'unknown to Intl';
    fail(`is ${cause}; use an IANA name such as Europe/Berlin, or an offset such as +05:30`);
  }
  // Intl corrects the letter case, which is welcome, but also renames Asia/Kolkata to Asia/Calcutta, which is not.
  const known = clock.resolvedOptions().timeZone;
  return new Zone(known.toLowerCase() === name.toLowerCase() ? known : name, (instant) => offsetOf(clock, instant));
}

/**
 * Compares a zone's clock with UTC's, at a whole second. `tzOffset` of @date-fns/tz needs Intl's `longOffset`, which older engines lack, and
 * it loses the sign between -01:00 and 00:00 (Monrovia until 1972).
 */
function offsetOf(clock: Intl.DateTimeFormat, instant: number): number {
  const [, weekday, hour, minute, second] = /(\w+)\D+(\d+)\D+(\d+)\D+(\d+)/.exec(clock.format(instant))!;
  const day = Math.floor(instant / DAY);
  // Some engines write midnight as 24:00.
  const ahead = day * DAY + (Number(hour) % 24) * HOUR + Number(minute) * MINUTE + Number(second) * SECOND - instant;
  const isSameDay = WEEKDAY_NAMES[weekdayOf(day)]!.startsWith(weekday!.toLowerCase());
  return isSameDay ? ahead : ahead - Math.sign(ahead) * DAY;
}

function fixedZone(offset: number): Zone {
  return new Zone(formatOffset(offset), () => offset);
}

/** An offset in milliseconds as `+05:30`. */
export function formatOffset(offset: number): string {
  return (offset < 0 ? '-' : '+') + new Date(Math.abs(offset)).toISOString().slice(11, 16);
}

function hostOffset(instant: number): number {
  return Math.round(0 - new Date(instant).getTimezoneOffset() * MINUTE);
}

/** Asking `Intl` for the host's zone is slow, so two sample offsets tell whether it is still the same. */
function hostZone(): Zone {
  const [january, july] = [1_768_435_200_000, 1_784_073_600_000];
  const winter = hostOffset(january);
  const summer = hostOffset(july);
  if (host?.winter !== winter || host.summer !== summer) {
    host = { winter, summer, zone: winter === summer ? fixedZone(winter) : new Zone(UNNAMED_HOST, hostOffset) };
    try {
      const named = createZone(new Intl.DateTimeFormat().resolvedOptions().timeZone);
      if (named.wallAt(january) === january + winter && named.wallAt(july) === july + summer) host.zone = named;
    } catch {
      // The zone has no name (TZ=UTC+3), or the engine has no zone data. The offsets then come from Date.
    }
  }
  return host.zone;
}
