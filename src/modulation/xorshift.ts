/** The dither's generator, for all else that is pseudo-random. Each call gives the next 32-bit state. */
export function xorshift(seed: number): () => number {
  let state = seed;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return state >>> 0;
  };
}

/** A normal deviate, from two states of such a generator. */
export function gaussian(random: () => number): number {
  return Math.sqrt(-2 * Math.log(random() / 2 ** 32)) * Math.cos((2 * Math.PI * random()) / 2 ** 32);
}
