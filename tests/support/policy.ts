// Plays the built library in a browser, with and without a policy that forbids WebAssembly.
import { once } from 'node:events';
import { createServer } from 'node:http';
import sirv from 'sirv';
import { expect, onTestFinished } from 'vitest';
import { defaultsOf } from '../../src/base/fields.ts';
import { render } from '../../src/index.ts';
import { Synth } from '../../src/instrument/synth.ts';
import { settingEvents, VoiceEvent } from '../../src/instrument/voice-events.ts';
import { VOICE_FIELDS } from '../../src/instrument/voice-settings.ts';
import { build } from './arbitrary-settings.ts';
import { VECTORS } from './vectors.ts';

/** Each policy, and the kernels that an audio thread makes under it. */
export const POLICIES = [
  ["script-src 'self'", 0],
  ["script-src 'self' 'wasm-unsafe-eval'", 1],
];

const SAMPLES = 3000;
/** At 32 bits, the last bit of a sine would show in a table of this size. */
const WIDE = {
  phaseBits: 15,
  amplitudeBits: 32,
  waveform: { cycle: [0.3, 1, -0.2, -1, 0.7] },
  bandLimit: true,
};
const JOB = { samples: 2 ** 15, nco: WIDE, events: [{ at: 0, fcw: 2 ** 17 }] };
const NCO = { dither: 'triangular', correction: 'feedforward2', waveform: 'saw', bandLimit: true };
const EVENTS = [
  ...settingEvents(0, { ...defaultsOf(VOICE_FIELDS), mono: true, glide: 0.02, fmDepth: 4, fmDecay: 0.04 }),
  [5, VoiceEvent.start, 1, 0.01, 0.9],
  [700, VoiceEvent.start, 2, 0.023, 0.5],
  [901, VoiceEvent.vibrato, 2, 1, 0],
];

const FILES = {
  '/': '<!doctype html><script type="module" src="play.js"></script>',
  '/count.js': `
    let kernels = 0;
    WebAssembly.Instance = new Proxy(WebAssembly.Instance, { construct: (Real, given) => (kernels++, new Real(...given)) });
    registerProcessor('count', class extends AudioWorkletProcessor {
      process(_, [[channel]]) { channel.fill(kernels); return true; }
    });`,
  '/play.js': `
    import { PhasewheelNode, PhasewheelSynthNode } from './audio.js';
    import { render } from './index.js';
    async function play(samples, start) {
      // A shorter render would be left to the plain NCO.
      const context = new OfflineAudioContext(2, samples + 2 ** 15, 48000);
      await start(context);
      const buffer = await context.startRendering();
      return [0, 1].map((channel) => [...buffer.getChannelData(channel).subarray(0, samples)]);
    }
    globalThis.results = (async () => {
      const vectors = [];
      for (const { samples, nco, events } of ${JSON.stringify(VECTORS.map(({ job }) => job))}) {
        vectors.push(await play(samples, (context) => {
          const node = new PhasewheelNode(context, { ...nco, output: 'iq' });
          node.connect(context.destination);
          return node.schedule(events);
        }));
      }
      const [notes, counts] = await play(${SAMPLES}, async (context) => {
        await context.audioWorklet.addModule('count.js');
        const merger = new ChannelMergerNode(context, { numberOfInputs: 2 });
        const synth = new PhasewheelSynthNode(context, ${JSON.stringify(NCO)});
        synth.connect(merger).connect(context.destination);
        new AudioWorkletNode(context, 'count', { outputChannelCount: [1] }).connect(merger, 0, 1);
        await synth.post(${JSON.stringify(EVENTS)});
      });
      return JSON.stringify({ vectors, notes, kernels: counts[0], job: [...render(${JSON.stringify(JOB)})[0]] });
    })();`,
};

async function serve(policy) {
  const library = sirv('dist/lib', { dev: true });
  const server = createServer((request, response) => {
    response.setHeader('Content-Security-Policy', policy);
    if (!(request.url in FILES)) return library(request, response);
    response.setHeader('Content-Type', request.url === '/' ? 'text/html' : 'text/javascript');
    response.end(FILES[request.url]);
  }).listen(0, '127.0.0.1');
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, 'listening');
  return `http://127.0.0.1:${server.address().port}/`;
}

function notesInNode() {
  const synth = new Synth(build(NCO).datapath, 48_000);
  const mix = new Float64Array(SAMPLES);
  for (const [k, event] of EVENTS.entries()) {
    synth.apply(Float64Array.from(event));
    synth.render(null, mix, event[0], EVENTS[k + 1]?.[0] ?? SAMPLES);
  }
  synth.dispose();
  return [...mix].map((sample) => sample / 2 ** 17);
}

/** `page` is Playwright's or Puppeteer's. */
export async function expectSameBits(page, policy, kernels) {
  await page.goto(await serve(policy));
  const results = JSON.parse(await page.evaluate('results'));
  const floats = ({ job, i, q }) =>
    [i, q].map((channel) => channel.map((x) => Math.fround(x / 2 ** ((job.nco.amplitudeBits ?? 16) - 1))));
  expect(results.kernels).toBe(kernels);
  expect(results.vectors).toEqual(VECTORS.map(floats));
  expect(results.notes).toEqual(notesInNode());
  expect(results.job).toEqual([...render(JOB)[0]]);
}
