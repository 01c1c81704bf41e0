// Each script serves any number of keys in one atomic step, and gives one reply for each key: '' if it holds nothing, '=' and
// its value, or '?' and a value that is damaged. Any other error fails the script, so that the client sees it: one may be set to
// reconnect on READONLY after a failover.

const EACH_KEY = `
local replies = {}
for i, key in ipairs(KEYS) do
  local value = redis.pcall('GET', key)
  if type(value) == 'table' and not value.err:find('WRONGTYPE') then return value end
  replies[i] = serve(key, type(value) == 'table' and 'a value of another type' or value, i)
end
return replies`;

/** A key's argument is 'get', 'delete', or the time to raise its mark to. The reply is the mark before. */
export const MARKS = `
local function serve(key, mark, i)
  local wish = ARGV[i]
  if wish == 'delete' then redis.call('DEL', key) return '' end
  if mark and not ((mark:match('^%-?%d+$') or mark:match('^%-?%d+%.%d+$')) and math.abs(tonumber(mark)) < math.huge) then
    return '?' .. mark
  end
  if wish ~= 'get' and (not mark or tonumber(mark) < tonumber(wish)) then redis.call('SET', key, wish) end
  return mark and '=' .. mark or ''
end${EACH_KEY}`;

/**
 * A key's two arguments are the expected text and the next, each '' for none or else after '='. The reply is the record
 * afterwards, as '<age>:<text>', or '+' if the next text was written. A record is stored as '1:<epoch ms>:<text>'.
 */
export const RECORDS = `
local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)
local stamp = string.format('1:%.0f:', now)
local function serve(key, value, i)
  local expected, next = ARGV[2 * i - 1], ARGV[2 * i]
  local at, text = (value or ''):match('^1:(%d+):(.*)$')
  if value and not at then return '?' .. value end
  if next == expected or expected ~= (text and '=' .. text or '') then
    return text and string.format('=%.0f:', math.max(now - at, 0)) .. text or ''
  end
  if next == '' then redis.call('DEL', key) return '' end
  redis.call('SET', key, stamp .. next:sub(2))
  return '+'
end${EACH_KEY}`;
