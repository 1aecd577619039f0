/** A render that ends sooner shows nothing, which spares the terminal a flicker. */
const QUIET_MS = 500;
/** Often enough to look live, and too seldom to slow the render. */
const REDRAW_MS = 100;

/** Passes blocks through, and shows how far a long render has come if standard error is a terminal. */
export function* withProgress(blocks: Iterable<Int32Array[]>, samples: number): Generator<Int32Array[]> {
  if (!process.stderr.isTTY) return yield* blocks;
  const started = performance.now();
  let nextDraw = QUIET_MS;
  let done = 0;
  try {
    for (const block of blocks) {
      yield block;
      done += block[0].length;
      const elapsed = performance.now() - started;
      if (elapsed < nextDraw) continue;
      nextDraw = elapsed + REDRAW_MS;
      const secondsLeft = Math.ceil((elapsed * (samples / done - 1)) / 1000);
      process.stderr.write(`\rrendering ${Math.floor((100 * done) / samples)}%, ${secondsLeft} s left\x1b[K`);
    }
  } finally {
    if (nextDraw > QUIET_MS) process.stderr.write('\r\x1b[K');
  }
}
