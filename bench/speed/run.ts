// 256 voices offline in Chromium: our node beside the native pair and Tone.PolySynth. `--json` adds a last line.
import { chromium } from 'playwright';
import { chromiumLaunchOptions } from '../../scripts/chromium.ts';
import { serveCheckout } from '../../scripts/serve-checkout.ts';
import type { ContenderName, Score } from './contenders.ts';

const CLOCK = 48_000;
const ROUNDS = 5;
const SETTLE_MS = 200;
/** The envelopes move for three quarters of the time. */
const FULL: Score = { voices: 256, seconds: 32, slope: 8 };
/** These are too slow to wait for at that length. */
const SHORTER: Partial<Record<ContenderName, Partial<Score>>> = {
  polySynth: { seconds: 1, slope: 0.25 },
  general: { seconds: 8, slope: 2 },
};
const LABELS: Record<ContenderName, string> = {
  native: 'OscillatorNode + GainNode',
  polySynth: 'Tone.PolySynth',
  default: 'Phasewheel, default',
  dither: 'Phasewheel, uniform dither',
  pure: 'Phasewheel, L = 24, feedforward2',
  general: 'Phasewheel, the general loop',
};

const server = await serveCheckout();
const browser = await chromium.launch(await chromiumLaunchOptions());

const page = await browser.newPage();
await page.goto(server.emptyPage);

async function call<Result>(method: 'renderSeconds' | 'sfdrOf', ...values: unknown[]): Promise<Result> {
  // So that no contender pays for another's garbage.
  await page.requestGC();
  await page.waitForTimeout(SETTLE_MS);
  return page.evaluate(
    `import('/bench/speed/contenders.ts').then((bench) => bench.${method}(...${JSON.stringify(values)}))`,
  );
}

/** The best time of each trial, in seconds: other work on the machine only ever adds. They take turns. */
async function race(trials: [ContenderName, Score][]): Promise<number[]> {
  const times = trials.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [k, trial] of trials.entries()) times[k].push(await call('renderSeconds', ...trial));
  }
  return times.map((each) => Math.min(...each));
}

async function compare(): Promise<Record<'nanoseconds' | 'ratios' | 'sfdr', Record<string, number>>> {
  const names = Object.keys(LABELS) as ContenderName[];
  const trials = names.map((name): [ContenderName, Score] => [name, { ...FULL, ...SHORTER[name] }]);
  const costs = (await race(trials)).map(
    (time, k) => (1e9 * time) / (trials[k][1].voices * trials[k][1].seconds * CLOCK),
  );
  const results = { nanoseconds: {}, ratios: {}, sfdr: {} } as Awaited<ReturnType<typeof compare>>;
  console.log(`${''.padEnd(34)}ns a voice-sample   × native   SFDR, dB`);
  for (const [k, name] of names.entries()) {
    const [ratio, sfdr] = [costs[0] / costs[k], await call<number>('sfdrOf', name)];
    results.nanoseconds[name] = costs[k];
    results.sfdr[name] = sfdr;
    if (['default', 'dither', 'pure'].includes(name)) results.ratios[name] = ratio;
    console.log(
      LABELS[name].padEnd(34) +
        costs[k].toFixed(2).padStart(17) +
        ratio.toFixed(2).padStart(11) +
        sfdr.toFixed(1).padStart(11),
    );
  }
  return results;
}

async function scaling(): Promise<Record<string, number>> {
  const held = { seconds: 40, slope: 10 };
  const brief = { voices: 0, slope: 0.002 };
  const scores: Score[] = [
    { ...held, voices: 1 },
    { ...held, voices: 26 },
    { ...held, voices: 251 },
    { ...brief, seconds: 40, voices: 1, silent: 255 },
    { ...brief, seconds: 20, extraNotes: 5000 },
    { ...brief, seconds: 200, extraNotes: 50_000 },
  ];
  const [one, few, many, quiet, short, long] = await race(scores.map((score) => ['default', score]));
  const factors = { voices: (many - one) / (few - one), events: long / short, silent: quiet / one };
  console.log(
    `\nTen times the voices cost ${factors.voices.toFixed(1)}×, and a piece with ten times the events ${factors.events.toFixed(1)}×.`,
  );
  console.log(`One voice beside 255 that have ended costs ${factors.silent.toFixed(2)}× one alone.`);
  return factors;
}

try {
  console.log(
    `${FULL.voices} voices with envelopes, offline in Chromium ${browser.version()}; the best of ${ROUNDS} runs\n`,
  );
  const results = { ...(await compare()), scaling: await scaling() };
  if (process.argv.includes('--json')) console.log(JSON.stringify(results));
} finally {
  await browser.close();
  await server.close();
}
