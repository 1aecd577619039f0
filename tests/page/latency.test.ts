import { expect, test } from 'vitest';
import { usePage } from '../support/page.ts';

const open = usePage();

/**
 * Runs in the page. A worklet beside the sound card notes three sample numbers for each key press: where it is told
 * that the page is about to handle the key, where it is told that the page has, and where the sound begins.
 */
async function addWitness() {
  const source = `registerProcessor('witness', class extends AudioWorkletProcessor {
    next = 0;
    listening = false;
    constructor() {
      super();
      this.port.onmessage = ({ data }) => {
        this.listening ||= data === 'before';
        this.port.postMessage({ [data]: this.next });
      };
    }
    process([[samples = []]]) {
      const index = samples.findIndex((sample) => sample !== 0);
      if (this.listening && index >= 0) {
        this.listening = false;
        this.port.postMessage({ sound: this.next + index });
      }
      if (index < 0 && this.sounded) this.port.postMessage({ silent: true });
      this.sounded = index >= 0;
      this.next += 128;
      return true;
    }
  })`;
  const context = [...globalThis.contexts].find(({ state }) => state === 'running');
  await context.audioWorklet.addModule(URL.createObjectURL(new Blob([source], { type: 'text/javascript' })));
  const witness = new AudioWorkletNode(context, 'witness', { numberOfOutputs: 0 });
  context.ear.connect(witness);
  globalThis.notes = {};
  witness.port.onmessage = ({ data }) => Object.assign(globalThis.notes, data);
  addEventListener('keydown', () => witness.port.postMessage('before'), true);
  addEventListener('keydown', () => witness.port.postMessage('after'));
}

test('a key press sounds within two render quanta of its event', async () => {
  const { page, hears, hearsSilence } = await open({ start: false, hash: '#workspace=play&v=1' });
  const notes = () => page.evaluate(() => globalThis.notes);
  await page.getByRole('button', { name: 'Connect MIDI' }).waitFor();
  await page.keyboard.down('KeyH');
  await expect.poll(() => page.evaluate(() => globalThis.contexts?.size)).toBeGreaterThan(0);
  await hears('frequency', 440);
  await page.evaluate(addWitness);
  await page.keyboard.up('KeyH');
  await hearsSilence();
  // The sound card takes several blocks at a time, so one press alone could hide a short delay between two takings.
  for (let press = 0; press < 8; press++) {
    await page.evaluate(() => {
      globalThis.notes = {};
    });
    await page.keyboard.down('KeyH');
    await expect.poll(async () => Object.keys(await notes()).sort()).toEqual(['after', 'before', 'sound']);
    const { before, after, sound } = await notes();
    // An envelope starts from zero, so a sound at `before` itself was not this key's.
    expect(sound).toBeGreaterThan(before);
    expect(sound - after).toBeLessThan(2 * 128);
    await page.keyboard.up('KeyH');
    await expect.poll(notes).toHaveProperty('silent');
  }
});
