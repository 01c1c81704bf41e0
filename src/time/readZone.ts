import { Cache } from '../base/Cache.js';
import { cleanText } from '../base/cleanText.js';
import { refuse } from '../base/ScheduleError.js';
import { HOUR, MINUTE, SECOND } from './units.js';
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

const zones = /* @__PURE__ */ new Cache<string, Zone>(1000);
let host: { winter: number; summer: number; zone: Zone } | undefined;

/** The zone of an IANA name or a fixed offset; by default, the host's. */
export function readZone(timeZone: string | undefined): Zone {
  if (timeZone === undefined) return hostZone();
  return zones.get(timeZone) ?? zones.keep(timeZone, createZone(cleanText('timeZone', timeZone)));
}

function createZone(text: string): Zone {
  const name = text.replace(/(?<=\w) (?=\w)/g, '_');
  if (/^(utc|z)$/i.test(name)) return new Zone('UTC', () => 0);

  const [, sign, hours, minutes = 0] = FIXED.exec(name) ?? [];
  if (sign) {
    const offset = signed(sign, Number(hours) * HOUR + Number(minutes) * MINUTE);
    return Math.abs(offset) <= 18 * HOUR ? fixedZone(offset) : refuse('timeZone', name, 'is outside -18:00 to +18:00');
  }

  if (ABBREVIATION.test(name)) {
    const suggestion = SUGGESTIONS[name.toUpperCase().replace(/[SD]T$/, '')] ?? 'Europe/Berlin';
    refuse('timeZone', name, `abbreviations mislead; use an IANA name such as ${suggestion}`);
  }
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat('en-US', {
      timeZone: name,
      timeZoneName: 'longOffset',
      second: 'numeric',
    });
  } catch {
    refuse('timeZone', name, 'is unknown; use an IANA name such as Europe/Berlin, or an offset such as +05:30');
  }
  // Intl corrects the letter case, which is welcome, but also renames Asia/Kolkata to Asia/Calcutta, which is not.
  const known = format.resolvedOptions().timeZone;
  return new Zone(known.toLowerCase() === name.toLowerCase() ? known : name, (instant) =>
    offsetIn(format.format(instant)),
  );
}

/** Not `tzOffset` of @date-fns/tz, which loses the sign between -01:00 and 00:00 (Monrovia until 1972). */
function offsetIn(text: string): number {
  const [, sign, hours = 0, minutes = 0, seconds = 0] = /GMT(.)(\d\d):(\d\d):?(\d\d)?/.exec(text) ?? [];
  return signed(sign, Number(hours) * HOUR + Number(minutes) * MINUTE + Number(seconds) * SECOND);
}

function signed(sign: string | undefined, size: number): number {
  return sign === '+' ? size : 0 - size;
}

function fixedZone(offset: number): Zone {
  return new Zone(formatOffset(offset), () => offset);
}

/** An offset in milliseconds as `+05:30`. */
export function formatOffset(offset: number): string {
  return (offset < 0 ? '-' : '+') + new Date(Math.abs(offset)).toISOString().slice(11, 16);
}

/** Asking `Intl` for the host's zone is slow, so two sample offsets tell whether it is still the same. */
function hostZone(): Zone {
  const [january, july] = [1_768_435_200_000, 1_784_073_600_000];
  const winter = 0 - new Date(january).getTimezoneOffset() * MINUTE;
  const summer = 0 - new Date(july).getTimezoneOffset() * MINUTE;
  if (host?.winter !== winter || host.summer !== summer) {
    host = { winter, summer, zone: fixedZone(winter) };
    try {
      const named = createZone(new Intl.DateTimeFormat().resolvedOptions().timeZone);
      if (named.wallAt(january) === january + winter) host.zone = named;
    } catch {
      // A host whose zone has no name (TZ=UTC+3) keeps the fixed offset.
    }
  }
  return host.zone;
}
