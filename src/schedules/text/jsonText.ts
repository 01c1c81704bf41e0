// JSON as people write it by hand, and as editors and shells save it.
import { refuse } from '../../base/ScheduleError.js';

/** Longer text is parsed only if it can be a schedule. One that can has no limit: whatever was stored must open. */
const MAX_FOREIGN_LENGTH = 10_000_000;

/** One piece of what may come before JSON: blanks, a byte-order mark (even a garbled one), or a comment. */
const PREAMBLE = /[\s\p{Cf}\0\ufffd]+|ï»¿|ÿþ|þÿ|(?:\/\/|#).*|\/\*[^]*?\*\//uy;
/** A string comes first in both of these, so that what it holds is left alone. */
const COMMENT = /("[^"\\]*(?:\\.[^"\\]*)*"?)|(?:\/\/|#).*|\/\*[^]*?(?:\*\/|$)/g;
const LAST_COMMA = /("[^"\\]*(?:\\.[^"\\]*)*"?)|,(?=\s*[}\]])/g;

/** True if the text opens an object or a list, perhaps inside quotes. No other notation for a schedule does. */
export function isJsonText(text: string): boolean {
  return /^["'`]?\s*[{[]/.test(withoutPreamble(text));
}

/** Parses JSON that may have comments and trailing commas, or be in quotes. */
export function readJsonText(input: string): unknown {
  const fail = (rule: string): never => refuse('schedule JSON', input.slice(0, 200), rule);
  if (input.slice(0, 200).includes('\0')) fail('has NUL characters; read the file as UTF-16');
  if (input.length > MAX_FOREIGN_LENGTH && !input.includes('kind')) {
    fail(`is longer than ${MAX_FOREIGN_LENGTH} characters, and holds no schedule`);
  }
  const text = withoutPreamble(input).trim();
  try {
    return parseQuoted(text);
  } catch (error) {
    if (/[{,]\s*[“”„]/.test(text)) fail('has typographic quotes; write plain double quotes');
    if (/[{,]\s*(?:'\w+'|\w+)\s*:/.test(text)) fail('needs double quotes around each name and each piece of text');
    return fail((error as Error).message.replace(/\s+/g, ' '));
  }
}

function withoutPreamble(text: string): string {
  let start = (PREAMBLE.lastIndex = 0);
  while (PREAMBLE.test(text)) start = PREAMBLE.lastIndex;
  return text.slice(start);
}

/** Quotes come from an env file, or from JSON that was encoded twice on its way through a database. */
function parseQuoted(text: string): unknown {
  if (/^"\s*[{[][^"]*\\"/.test(text)) return parseLoosely(JSON.parse(text) as string);
  return parseLoosely(/^["'`]/.test(text) && text.endsWith(text[0]!) ? text.slice(1, -1) : text);
}

function parseLoosely(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    // Text from a web page may be indented with no-break spaces.
    const plain = text.replace(COMMENT, '$1').replace(LAST_COMMA, '$1');
    return JSON.parse(plain.replace(/("[^"\\]*(?:\\.[^"\\]*)*"?)|[\s\p{Cf}]+/gu, '$1 '));
  }
}
