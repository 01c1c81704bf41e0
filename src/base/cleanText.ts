import { refuse } from './ScheduleError.js';

const MAX_LENGTH = 1000;
const FULL_WIDTH_SHIFT = 0xfee0;
const NEEDS_CLEANING = /[^ !#-&(-_a-~]|^ | $| {2}/;

/** Text as people type or paste it, reduced to single spaces, plain dashes and no surrounding quotes. */
export function cleanText(subject: string, text: unknown): string {
  if (typeof text !== 'string') refuse(subject, text, 'must be text');
  if (text.length > MAX_LENGTH) refuse(subject, text, `is longer than ${MAX_LENGTH} characters`);
  if (!NEEDS_CLEANING.test(text)) return text;
  if (text.includes('\0')) refuse(subject, text, 'has NUL characters; read the file as UTF-16');
  return text
    .replace(/\p{Cf}/gu, '') // invisible: byte-order marks, zero-width spaces, direction marks
    .replace(/[\uff01-\uff5e]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - FULL_WIDTH_SHIFT))
    .replace(/[\u2010-\u2015\u2212]/g, '-')
    .replace(/\s+/g, ' ')
    .replace(/^ ?["'`‘“](.*)["'`’”] ?$/, '$1')
    .trim();
}
