// Each script serves any number of keys in one atomic step, and gives one reply for each key: '' if it holds nothing, '=' and
// its value, '?' and a value that is damaged, or '!' and an error. An error of one key leaves the others alone.

const EACH_KEY = `
local replies = {}
for i, key in ipairs(KEYS) do
  local ok, reply = pcall(serve, key, i)
  if not ok then
    reply = type(reply) == 'table' and reply.err or tostring(reply)
    reply = reply:find('WRONGTYPE') and '?a value of another type' or '!' .. reply
  end
  replies[i] = reply
end
return replies`;

/** A key's argument is 'get', 'delete', or the time to raise its mark to. The reply is the mark before. */
export const MARKS = `
local function serve(key, i)
  local wish = ARGV[i]
  if wish == 'delete' then redis.call('DEL', key) return '' end
  local mark = redis.call('GET', key)
  if mark and not ((mark:match('^%-?%d+$') or mark:match('^%-?%d+%.%d+$')) and math.abs(tonumber(mark)) < math.huge) then
    return '?' .. mark
  end
  if wish ~= 'get' and (not mark or tonumber(mark) < tonumber(wish)) then redis.call('SET', key, wish) end
  return mark and '=' .. mark or ''
end${EACH_KEY}`;

/**
 * A key's two arguments are the expected text and the next, each '' for none or else after '='. The reply is the record
 * afterwards, as '<age>:<text>'. It is stored as '1:<epoch ms>:<text>'.
 */
export const RECORDS = `
local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)
local function serve(key, i)
  local expected, next, value = ARGV[2 * i - 1], ARGV[2 * i], redis.call('GET', key)
  local at, text = (value or ''):match('^1:(%d+):(.*)$')
  if value and not at then return '?' .. value end
  if next ~= expected and expected == (text and '=' .. text or '') then
    if next == '' then redis.call('DEL', key) return '' end
    at, text = now, next:sub(2)
    redis.call('SET', key, string.format('1:%.0f:', now) .. text)
  end
  return text and string.format('=%.0f:', math.max(now - at, 0)) .. text or ''
end${EACH_KEY}`;
