import { measure, type NcoSettings, type Output } from 'phasewheel';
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
import { equal, extent, type Fits, near, type Reads, type ReadsOptional, type Same } from '../checks.js';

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
const voices: VoiceSettings = {
  voices: 8,
  attack: 0.001,
  decay: 0.001,
  sustain: 1,
  release: 0.001,
  mono: false,
  glide: 0,
};
const pitchOf = (samples: Float32Array, from: number): number | null =>
  measure([samples.subarray(from * clock, from * clock + 4096)], { clock }).frequency;

class Beeper extends PhasewheelNode {
  beep(hertz: number): Promise<number> {
    return this.write({ fcw: this.fcwFor(hertz), pcw: 0, acw: 65536, reset: true }, this.currentSample);
  }
}

class Organ extends PhasewheelSynthNode {
  override async noteOn(id: number, frequency: number, velocity?: number, at?: number): Promise<void> {
    await super.noteOn(id, 2 * frequency, velocity, at);
  }
}

async function throughNode<Node extends Beeper | Organ>(
  Class: new (context: BaseAudioContext, options: SourceOptions) => Node,
  play: (node: Node) => Promise<void>,
): Promise<Float32Array> {
  const context = new OfflineAudioContext(1, clock, clock);
  const node = new Class(context, options);
  node.onerror = (error: Error) => equal(error, undefined);
  const unused: GainNode = node.connect(context.createGain());
  node.connect(unused.gain);
  node.disconnect(unused);
  node.disconnect();
  node.connect(node.context.destination);
  await (node.ready satisfies Promise<void>);
  await node.configure({ phaseBits: 14 });
  const read: Readonly<NcoSettings & { output: Output }> = node.settings;
  equal([read.phaseBits, read.output], [14, 'sin']);
  const blocks: SampleBlock[] = [];
  const stop: () => void = node.tap((block) => blocks.push(block));
  await play(node);
  const samples = (await context.startRendering()).getChannelData(0);
  equal([blocks[0].start, blocks[0].channels[0][4001]], [0, samples[4001]]);
  stop();
  node.dispose();
  return samples;
}

const beep = await throughNode(Beeper, async (node) => {
  await node.write({ acw: 0 }, 100);
  await node.cancel();
  equal(await node.beep(1000), 0);
  (await node.schedule([{ at: clock / 2, acw: 0 }])) satisfies number;
});
equal(extent(beep, clock), [0, 0.5]);
near(pitchOf(beep, 0.1), 1000, 0.01);

const organ = await throughNode(Organ, async (node) => {
  await node.noteOn(9, 100, 1, 0.9 * clock);
  await node.panic();
  await node.setVoices(voices);
  await node.noteOn(1, 220, 0.5, 0.1 * clock);
  await node.noteOn(2, 330, 0.5, 0.4 * clock);
  await node.noteOff(1, 0.4 * clock);
  await node.releaseAll(0.6 * clock);
});
equal(extent(organ, clock), [0.1, 0.6]);
near(pitchOf(organ, 0.2), 440, 0.01);
near(pitchOf(organ, 0.45), 660, 0.01);

const throughTone = async (play: (context: Tone.BaseContext) => unknown): Promise<Float32Array> =>
  (
    await Tone.Offline(
      async (context) => {
        await play(context);
      },
      1,
      1,
      clock,
    )
  ).getChannelData(0);

const toneOptions = { ...options, context: undefined, volume: -6 };
const oscillatorOptions = {
  ...toneOptions,
  frequency: 'A4',
  detune: 1200,
  phase: 90,
  amplitude: 0.5,
} satisfies OscillatorOptions;
const synthOptions = { ...toneOptions, ...voices } satisfies SynthOptions;

const sung = await throughTone(async (context) => {
  const oscillator = new PhasewheelOscillator({ ...oscillatorOptions, context }).toDestination();
  const parts: [
    Tone.Signal<'frequency'>,
    Tone.Signal<'cents'>,
    Tone.Signal<'degrees'>,
    Tone.Signal<'number'>,
    Tone.Param<'decibels'>,
  ] = [oscillator.frequency, oscillator.detune, oscillator.phase, oscillator.amplitude, oscillator.volume];
  equal(
    parts.map(({ value }) => Math.round(10 * Number(value)) / 10),
    [440, 1200, 90, 0.5, -6],
  );
  const state: 'started' | 'stopped' = oscillator.state;
  equal(
    [state, oscillator.name, oscillator.input, oscillator.output instanceof Tone.Volume],
    ['stopped', 'PhasewheelOscillator', undefined, true],
  );
  await oscillator.ready;
  await oscillator.configure({ phaseBits: 14 });
  oscillator.stop(0.5).start(0.1);
  new PhasewheelOscillator(100).toDestination().start(0).dispose();
});
equal(extent(sung, clock), [0.1, 0.5]);
near(pitchOf(sung, 0.2), 880, 0.01);

const twice = await throughTone(() =>
  new PhasewheelOscillator().toDestination().start(0.1).start(0.6).stop(0.3).stop(0.8),
);
equal(
  [extent(twice, clock), extent(twice.subarray(0.4 * clock), clock)],
  [
    [0.1, 0.8],
    [0.2, 0.4],
  ],
);

/** Has a signal of its own in place of the frequency, and opens its node's gate itself. */
class Siren extends PhasewheelOscillator {
  override readonly frequency: Tone.Signal<'frequency'> = new Tone.Signal({
    context: this.context,
    units: 'frequency',
    value: 700,
  });
  override readonly volume: Tone.Param<'decibels'> = this.output.volume;

  async burst(from: number, to: number): Promise<number> {
    await this.node.gate(true, this.sampleAt(from));
    return this.node.gate(false, this.sampleAt(to));
  }
}
const siren = await throughTone(async () => equal(await new Siren().toDestination().burst(0.2, 0.7), 0));
equal(extent(siren, clock), [0.2, 0.7]);
near(pitchOf(siren, 0.3), 700, 0.01);

/** Plays a tenth of a second late. */
class Echo extends PhasewheelSynth {
  protected override sampleAt(time: Tone.Unit.Time | undefined): number {
    return super.sampleAt(time) + 0.1 * this.context.sampleRate;
  }

  hold(hertz: number, time: Tone.Unit.Time): Promise<void> {
    return this.node.noteOn(1000, hertz, 1, this.sampleAt(time));
  }
}
const echo = await throughTone(async () => {
  const synth = new Echo(synthOptions).toDestination();
  equal(
    [synth.name, synth.input, Math.round(synth.volume.value), synth.output instanceof Tone.Volume],
    ['PhasewheelSynth', undefined, -6, true],
  );
  await Promise.all([
    synth.ready,
    synth.configure({ phaseBits: 14 }),
    synth.setVoices(voices),
    synth.hold(1000, 0.6),
  ]);
  synth.triggerAttack(['A4'], 0, 0.5).triggerRelease('A4', 0.2);
  synth.triggerAttackRelease([500, 600], [0.05, 0.3], 0.2, 1).releaseAll(0.8);
  new PhasewheelSynth().toDestination().triggerAttack('C4', 0).dispose();
});
equal(extent(echo, clock), [0.1, 0.9]);
for (const [from, hertz] of [
  [0.15, 440],
  [0.4, 600],
  [0.75, 1000],
])
  near(pitchOf(echo, from), hertz, 0.01);

// A note past half the clock is reported as a rejection, and the rest of its chord plays.
const reported = new Promise<Error>((resolve) => {
  const take = (event: PromiseRejectionEvent): void => {
    event.preventDefault();
    resolve(event.reason);
  };
  addEventListener('unhandledrejection', take, { once: true });
});
const chord = await throughTone(() =>
  new PhasewheelSynth(voices).toDestination().triggerAttackRelease([20000, 500], 0.4, 0.1),
);
equal([extent(chord, clock), (await reported).name], [[0.1, 0.5], 'InputError']);

type Shared = Omit<typeof settings, 'waveform'> & { channels: number };

export type Checks = [
  ReadsOptional<SourceSettings, Omit<Shared, 'channels'>>,
  ReadsOptional<SourceOptions, Shared>,
  Same<SourceOptions['workletUrl'], string | URL | undefined>,
  Reads<
    VoiceSettings,
    Record<'voices' | 'attack' | 'decay' | 'sustain' | 'release' | 'glide', number> & { mono: boolean }
  >,
  Same<SampleBlock, { start: number; channels: Float32Array[] }>,
  ReadsOptional<OscillatorOptions, Shared & Record<'volume' | 'detune' | 'phase' | 'amplitude', number>>,
  Fits<
    SynthOptions,
    SourceOptions & Partial<VoiceSettings> & { context?: Tone.BaseContext; volume?: number }
  >,
];
