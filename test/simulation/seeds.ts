/** `npm run simulate` raises the count. `SEED=17` runs one seed, and prints what happened. */
export function seeds(count) {
  if (process.env.SEED) return [Number(process.env.SEED)];
  return Array.from({ length: Number(process.env.SEEDS ?? count) }, (_, index) => index + 1);
}

/** Random choices that the seed alone decides. */
export function dice(seed) {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  const share = () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (Math.imul(state, 0x2c1b3c6d) >>> 0) / 2 ** 32;
  };
  const between = (least, most) => Math.floor(least + share() * (most - least + 1));
  return { between, oneOf: (...choices) => choices[between(0, choices.length - 1)] };
}

/** Runs each seed, and gives the first few complaints. */
export async function complaintsOf(simulate, list, enough = 3) {
  const complaints = [];
  for (const seed of list) {
    const found = await simulate(seed);
    if (found.length > 0 && complaints.push(`seed ${seed}: ${found.join('; ')}`) >= enough) break;
  }
  return complaints;
}
