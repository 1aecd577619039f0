import { measure } from 'phasewheel';
import {
  PhasewheelNode,
  PhasewheelSynthNode,
  type SampleBlock,
  type SourceOptions,
  type SourceSettings,
  type VoiceSettings,
} from 'phasewheel/audio';
import {
  type OscillatorOptions,
  PhasewheelOscillator,
  PhasewheelSynth,
  type SynthOptions,
} from 'phasewheel/tone';
import * as Tone from 'tone';
import { equal, extent, near, type Reads, type ReadsOptional } from '../checks.js';

const clock = 32000;
const settings = {
  accumulatorBits: 24,
  phaseBits: 12,
  amplitudeBits: 16,
  storage: 'full',
  dither: 'none',
  ditherAmount: 1,
  seed: 1,
  correction: 'none',
  waveform: 'sine',
  bandLimit: false,
  output: 'sin',
} satisfies SourceSettings;
const options = { ...settings, channels: 1, workletUrl: undefined } satisfies SourceOptions;
const voices = {
  voices: 8,
  attack: 0.001,
  decay: 0.001,
  sustain: 1,
  release: 0.001,
  mono: false,
  glide: 0,
  fmRatio: 2,
  fmDepth: 0,
  fmDecay: 1,
  fmSustain: 0,
} satisfies VoiceSettings;
const pitchOf = (samples: Float32Array, from: number): number | null =>
  measure([samples.subarray(from * clock, from * clock + 4096)], { clock }).frequency;

class Vibrato extends PhasewheelNode {
  override get frequency(): AudioParam {
    return super.frequency;
  }
}

const context = new OfflineAudioContext(2, clock, clock);
const merger = context.createChannelMerger(2);
merger.connect(context.destination);
const [node, synthNode] = [new Vibrato(context, options), new PhasewheelSynthNode(context, options)];
for (const [input, source] of [node, synthNode].entries()) {
  source.connect(merger, 0, 1 - input);
  source.disconnect(merger, 0, 1 - input);
  source.disconnect(0);
  source.connect(merger, 0, input) satisfies ChannelMergerNode;
  equal(source.numberOfOutputs satisfies number, 1);
}
const blocks: SampleBlock[] = [];
node.tap((block) => blocks.push(block));
node.write({ fcw: node.fcwFor(1000) });
node.frequency.value = 100;
node.phase.value = 90;
node.amplitude.setValueAtTime(0, 0.5);
synthNode.setVoices(voices);
synthNode.noteOn(1, 440, 1, 0.1 * clock);
synthNode.noteOff(1, 0.4 * clock);
const buffer = await context.startRendering();
equal(
  [0, 1].map((channel) => extent(buffer.getChannelData(channel), clock)),
  [
    [0, 0.5],
    [0.1, 0.4],
  ],
);
near(pitchOf(blocks[0].channels[0], 0.1), 1100, 0.01);
equal(buffer.getChannelData(0)[0], 32767 / 32768);

const throughTone = async (play: (context: Tone.BaseContext) => unknown): Promise<Float32Array> =>
  (
    await Tone.Offline(
      async (offline) => {
        await play(offline);
      },
      1,
      1,
      clock,
    )
  ).getChannelData(0);

const toneOptions = {
  ...options,
  context: undefined,
  volume: -6,
  mute: false,
  type: 'sine',
  partials: [],
  partialCount: 0,
} as const;
const stops: string[] = [];
const oscillatorOptions = {
  ...toneOptions,
  frequency: Tone.Frequency('A4'),
  detune: 0,
  phase: 90,
  amplitude: 1,
  onstop: (source: PhasewheelOscillator) => stops.push(source.state),
} satisfies OscillatorOptions;

/** Overrides accessors, and uses every protected member. */
class Lead extends PhasewheelOscillator {
  override get detune(): Tone.Signal<'cents'> {
    return super.detune;
  }

  override get volume(): Tone.Param<'decibels'> {
    return super.volume;
  }

  brighten(): [string, readonly number[], boolean, boolean | undefined, number] {
    this.change({ type: 'square', volume: -12 });
    const { base, partials, silent, bandLimit } = this.timbre;
    return [base, partials, silent, bandLimit, Math.round(this.describe().volume)];
  }

  burst(from: number, to: number): void {
    this.node.gate(from, 1);
    this.node.gate(to, 0);
  }
}

const lead = await throughTone(async ({ transport }) => {
  const oscillator = new Lead(oscillatorOptions).toDestination();
  near(oscillator.getInitialValue(), 1, 0.001);
  near(((await oscillator.asArray(64)) satisfies Float32Array)[0], 0.5, 0.01);
  equal(oscillator.brighten(), ['square', [], false, false, -12]);
  oscillator.type = 'sawtooth4';
  oscillator.baseType = 'triangle';
  equal([oscillator.type, oscillator.baseType, oscillator.partialCount], ['triangle4', 'triangle', 4]);
  oscillator.partials = [1, 0.5];
  oscillator.partialCount = 1;
  equal(oscillator.partials satisfies number[], [1]);
  oscillator.phase = 30;
  oscillator.mute = true;
  oscillator.mute = false;
  const state = oscillator.set({ frequency: 500, detune: 1200 }).get();
  const numbers: number[] = [
    state.frequency,
    state.detune,
    state.phase,
    state.amplitude,
    state.phaseBits,
    state.partialCount,
  ];
  equal([numbers, state.type, state.mute, state.output], [[500, 1200, 30, 1, 12, 1], 'custom', false, 'sin']);
  equal([oscillator.detune.value, Math.round(oscillator.volume.value)], [1200, -12]);
  oscillator.syncFrequency().unsyncFrequency().sync().unsync();
  oscillator.sync().start(0.1).stop(0.3).restart(0.2).stop(0.5);
  transport.start(0);
  new PhasewheelOscillator('A4', 'square').toDestination().start(0.9).stop(0.8).onstop = () =>
    stops.push('never');
});
equal([extent(lead, clock), stops[0]], [[0.1, 0.5], 'stopped']);
near(pitchOf(lead, 0.2), 1000, 0.01);
equal(
  extent(await throughTone(() => new Lead().toDestination().burst(0.2 * clock, 0.3 * clock)), clock),
  [0.2, 0.3],
);

const envelope = { attack: 0.001, decay: '64n', sustain: 1, release: 0.001 };
const synthOptions = {
  ...toneOptions,
  ...voices,
  envelope,
  oscillator: { type: 'sine', partials: [], partialCount: 0 },
  detune: 0,
  maxPolyphony: 8,
  portamento: 0,
  voice: Tone.Synth,
  options: { volume: -12 },
} satisfies SynthOptions;

class Pad extends PhasewheelSynth {
  soften(): [string, number, number] {
    this.change({ phaseBits: 14 });
    return [this.timbre.base, this.describe().phaseBits, this.node.settings.phaseBits];
  }
}

const pad = await throughTone(({ transport }) => {
  const synth = new Pad(synthOptions).toDestination();
  equal(synth.soften(), ['sine', 14, 14]);
  synth.maxPolyphony = 4;
  synth.envelope = { decay: 0.002 };
  synth.envelope.sustain = 0.5;
  synth.mute = false;
  const state = synth.set({ detune: 1200, fmRatio: 3 }).get();
  const numbers: number[] = [
    state.maxPolyphony,
    state.voices,
    state.envelope.decay,
    state.sustain,
    state.detune,
    state.fmRatio,
    state.portamento,
  ];
  equal([numbers, state.oscillator.type], [[4, 4, 0.002, 0.5, 1200, 3, 0], 'sine']);
  equal([synth.maxPolyphony, synth.activeVoices] satisfies number[], [4, 0]);
  synth
    .sync()
    .unsync()
    .sync()
    .triggerAttack([Tone.Frequency('A3')] as const, 0.1)
    .triggerRelease(Tone.Midi(57), 0.4);
  transport.start(0);
  new PhasewheelSynth(Tone.Synth, { envelope }).toDestination().triggerAttackRelease('C4', '8n', 0.6).panic();
  let refusal = '';
  try {
    synth.triggerAttack('H9');
  } catch (error) {
    refusal = (error as Error).name;
  }
  equal(refusal, 'InputError');
});
equal(extent(pad, clock), [0.1, 0.4]);
near(pitchOf(pad, 0.2), 440, 0.01);

type Shared = Omit<typeof toneOptions, 'waveform' | 'workletUrl'>;

export type Checks = [
  Reads<VoiceSettings, Omit<typeof voices, `fm${string}`>>,
  ReadsOptional<OscillatorOptions, Shared & Record<'detune' | 'phase' | 'amplitude', number>>,
  ReadsOptional<SynthOptions, Shared & typeof voices & Record<'detune' | 'maxPolyphony', number>>,
];

export const modulation = ({ fmRatio, fmDepth, fmDecay, fmSustain }: VoiceSettings): number[] => [
  fmRatio,
  fmDepth,
  fmDecay,
  fmSustain,
];
equal(modulation(voices), [2, 0, 1, 0]);
