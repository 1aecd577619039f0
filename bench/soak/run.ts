// Two minutes of 64 voices on the built page, beside two minutes of one native oscillator. `--seconds N` shortens both.
import { parseArgs } from 'node:util';
import puppeteer, { type Page } from 'puppeteer-core';
import { chromiumLaunchOptions } from '../../scripts/chromium.ts';
import { serveCheckout } from '../../scripts/serve-checkout.ts';
import { attachToHeaps, bytesAllocatedRendering, liveBytes } from './heaps.ts';
import type { Tally } from './performer.ts';

/** Long enough for every view and every setting to have come round once. */
const WARM_UP_SECONDS = 30;
const PROFILED_SECONDS = 10;

/** Runs before the page: notes its context and its worklet, and plugs in a MIDI keyboard. */
const PREPARE = `
  globalThis.rig = { midi: { id: 'soak', name: 'Soak', state: 'connected' } };
  navigator.requestMIDIAccess = async () => ({ inputs: new Map([['soak', rig.midi]]) });
  const { connect } = AudioNode.prototype;
  AudioNode.prototype.connect = function (target, ...rest) {
    if (target instanceof AudioDestinationNode && target.context.state !== 'closed') rig.context = target.context;
    return connect.call(this, target, ...rest);
  };
  const { addModule } = Worklet.prototype;
  Worklet.prototype.addModule = function (url) {
    if (!url.startsWith('blob:')) rig.workletUrl ??= url;
    return addModule.call(this, url);
  };`;

const { values } = parseArgs({
  options: { seconds: { type: 'string', default: '120' }, json: { type: 'boolean' } },
});
const seconds = Number(values.seconds);
const server = await serveCheckout();
// Chromium will not start as root inside its sandbox.
const { executablePath, args, env } = await chromiumLaunchOptions(
  process.getuid?.() === 0 ? ['--no-sandbox'] : [],
);
const browser = await puppeteer.launch({
  executablePath,
  args,
  env,
  protocolTimeout: 1000 * (seconds + 60),
  defaultViewport: { width: 1440, height: 900 },
});

async function open(url: string): Promise<Page> {
  const page = await browser.newPage();
  page.on('pageerror', (error) => {
    console.error(error);
    process.exitCode = 1;
  });
  await page.evaluateOnNewDocument(PREPARE);
  await page.goto(url);
  return page;
}

function call(page: Page, expression: string): Promise<Tally> {
  return page.evaluate(
    `import('/bench/soak/performer.ts').then((performer) => performer.${expression})`,
  ) as Promise<Tally>;
}

async function soakNative(): Promise<Tally> {
  const page = await open(server.emptyPage);
  await call(page, 'setUpNative()');
  await call(page, 'perform(2)');
  const tally = await call(page, `perform(${seconds})`);
  await page.close();
  return tally;
}

async function soakPage(): Promise<
  Tally & { heap: Record<'page' | 'worklet', number[]>; allocatedPerSecond: number }
> {
  const page = await open(server.builtPage);
  await page.locator('.power').click();
  await call(page, 'setUpPage()');
  await call(page, `perform(${Math.min(seconds, WARM_UP_SECONDS)})`);
  const heaps = await attachToHeaps(page);
  const before = [await liveBytes(heaps.page), await liveBytes(heaps.worklet)];
  // A collection stalls the audio thread, and must not be counted against it.
  await call(page, 'perform(1)');
  const tally = await call(page, `perform(${seconds})`);
  const heap = {
    page: [before[0], await liveBytes(heaps.page)],
    worklet: [before[1], await liveBytes(heaps.worklet)],
  };
  const allocated = await bytesAllocatedRendering(heaps.worklet, () =>
    call(page, `perform(${PROFILED_SECONDS})`),
  );
  await page.close();
  return { ...tally, heap, allocatedPerSecond: Math.round(allocated / (PROFILED_SECONDS + 1)) };
}

try {
  console.log(`${seconds} s each, with the main thread blocked for 200 ms of every second`);
  const ours = await soakPage();
  const native = await soakNative();
  const megabytes = (sizes: number[]): string =>
    `${sizes.map((size) => (size / 1e6).toFixed(2)).join(' → ')} MB`;
  console.log(
    `underruns          ${ours.underruns} with 64 voices and the plots; ${native.underruns} with one native oscillator`,
  );
  console.log(`scheduled symbols  ${ours.wrong} samples wrong of ${ours.checked}`);
  console.log(
    `heap               page ${megabytes(ours.heap.page)}; worklet ${megabytes(ours.heap.worklet)}`,
  );
  console.log(`rendering          allocates ${ours.allocatedPerSecond} bytes a second`);
  if (values.json) console.log(JSON.stringify({ seconds, ...ours, nativeUnderruns: native.underruns }));
  if (ours.wrong > 0 || ours.checked === 0) process.exitCode = 1;
} finally {
  await browser.close();
  await server.close();
}
