// Plays the AD9837 model's own codes, since its ROM and its gates are not the page's NCO.

import { collect } from '../../core/sample-stream.ts';
import { MIDSCALE } from '../../hardware/ad9837/converter.ts';
import { dacBlocks } from '../../hardware/ad9837/dac.ts';
import type { ChipWrite } from '../../hardware/ad9837/registers.ts';
import { panic, session } from '../state/session.ts';
import { context } from './context.ts';
import { FADE_SECONDS, Fader } from './fader.ts';
import { BUS_FULL_SCALE, bus, startAudio } from './output.ts';

const SECONDS = 30;

let playing: { source: AudioBufferSourceNode; fader: Fader } | undefined;

/** One code for each sample of the sound card, or with a `stride` every so manyth. */
export function playChip(writes: ChipWrite[], stride: number): void {
  const { sampleRate } = context;
  const samples = SECONDS * sampleRate;
  const [codes] = collect({ samples, output: 'sin', blocks: dacBlocks(writes, samples, stride) });
  const buffer = new AudioBuffer({ length: samples, sampleRate });
  buffer.getChannelData(0).set(codes);
  panic();
  startAudio();
  const [source, fader] = [new AudioBufferSourceNode(context, { buffer }), new Fader(0)];
  source.connect(fader.node).connect(bus);
  fader.fadeTo(BUS_FULL_SCALE / MIDSCALE);
  source.onended = () => {
    fader.node.disconnect();
    if (playing?.source === source) session.set({ carrier: 'off' });
  };
  source.start();
  playing = { source, fader };
  session.set({ carrier: 'chip' });
}

session.watch(['carrier'], ({ carrier }) => {
  if (carrier === 'chip' || !playing) return;
  playing.fader.fadeTo(0);
  playing.source.stop(context.currentTime + 2 * (FADE_SECONDS + context.baseLatency));
  playing = undefined;
});
