import { expect, test } from 'vitest';
import { usePage } from '../support/page.ts';

const open = usePage();

/** Runs in the page: logs the peak of each block at the sound card, and can make one block of the NCOs throw. */
async function addWitness() {
  const source = `registerProcessor('witness', class extends AudioWorkletProcessor {
    constructor() {
      super();
      this.port.onmessage = () => {
        const { fill } = Float64Array.prototype;
        Float64Array.prototype.fill = () => {
          Float64Array.prototype.fill = fill;
          throw new Error('on purpose');
        };
      };
    }
    process([[samples = [0]]]) {
      this.port.postMessage(Math.max(...samples.map(Math.abs)));
      return true;
    }
  })`;
  const context = [...globalThis.contexts].find(({ state }) => state === 'running');
  await context.audioWorklet.addModule(URL.createObjectURL(new Blob([source], { type: 'text/javascript' })));
  const witness = new AudioWorkletNode(context, 'witness', { numberOfOutputs: 0 });
  context.ear.connect(witness);
  globalThis.peaks = [];
  witness.port.onmessage = ({ data }) => globalThis.peaks.push(data);
  globalThis.mishaps = { crash: () => witness.port.postMessage(null), suspension: () => context.suspend() };
}

test.each(['crash', 'suspension'])(
  'after a %s the tone fades back in, and keys still play',
  async (mishap) => {
    const { page, hears } = await open({ hash: '#workspace=bench&v=1', ignoredError: /on purpose/ });
    const peaks = () => page.evaluate(() => globalThis.peaks);
    await hears('sfdr', 48.1, 0.2);
    await page.evaluate(addWitness);
    await expect.poll(async () => (await peaks()).length).toBeGreaterThan(10);
    await page.evaluate((name) => globalThis.mishaps[name](), mishap);
    await expect.poll(async () => Math.min(...(await peaks()).slice(5))).toBeLessThan(0.01);
    await expect.poll(async () => (await peaks()).at(-1)).toBeGreaterThan(0.12);
    await hears('sfdr', 48.1, 0.2);
    const levels = (await peaks()).slice(5);
    // The tone peaks at 0.125, and the shortest fade takes ten blocks.
    expect(Math.max(...levels)).toBeLessThan(0.126);
    expect(Math.max(...levels.slice(1).map((level, k) => level - levels[k]))).toBeLessThan(0.02);
    await page.keyboard.down('KeyH');
    await hears('frequency', 440);
  },
);
