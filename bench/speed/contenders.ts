// Runs in the browser. Each contender plays the same notes under the same envelope, offline.
import { measure } from 'phasewheel';
import { PhasewheelSynthNode, type SourceOptions } from 'phasewheel/audio';
import * as Tone from 'tone';

const CLOCK = 48_000;
const RECORD = 65_536;
const SUSTAIN = 0.5;

export interface Score {
  voices: number;
  seconds: number;
  /** Seconds for each of attack, decay and release. */
  slope: number;
  /** Voices that play a few milliseconds at the start, and are silent from then on. */
  silent?: number;
  /** Notes that start and end during the render, on top of those held. */
  extraNotes?: number;
}

const frequencyOf = (voice: number): number =>
  997 * 2 ** (((voice * 0.618034) % 1) * (voice % 2 === 0 ? 2 : -3));

/** Sets the notes up, and returns the rendering, which alone is timed. */
type Contender = (score: Score) => Promise<() => Promise<{ getChannelData(channel: number): Float32Array }>>;

function ours(options: SourceOptions): Contender {
  return async ({ voices, seconds, slope, silent = 0, extraNotes = 0 }) => {
    const context = new OfflineAudioContext(1, seconds * CLOCK, CLOCK);
    const synth = new PhasewheelSynthNode(context, options);
    synth.connect(context.destination);
    const sent = [
      synth.setVoices({ voices: 256, attack: slope, decay: slope, sustain: SUSTAIN, release: slope }),
    ];
    for (let voice = 0; voice < voices + silent; voice++) {
      sent.push(synth.noteOn(voice, frequencyOf(voice), 1 / Math.max(1, voices), 0));
      sent.push(synth.noteOff(voice, voice < voices ? Math.round((seconds - slope) * CLOCK) : 200));
    }
    for (let note = 0; note < extraNotes; note++) {
      const at = Math.floor((note / extraNotes) * seconds * CLOCK);
      sent.push(synth.noteOn(1000 + note, frequencyOf(note), 0.01, at), synth.noteOff(1000 + note, at + 20));
    }
    await Promise.all(sent);
    return () => context.startRendering();
  };
}

const native: Contender = async ({ voices, seconds, slope }) => {
  const context = new OfflineAudioContext(1, seconds * CLOCK, CLOCK);
  for (let voice = 0; voice < voices; voice++) {
    const oscillator = new OscillatorNode(context, { frequency: frequencyOf(voice) });
    const envelope = new GainNode(context);
    envelope.gain
      .setValueAtTime(0, 0)
      .linearRampToValueAtTime(1 / voices, slope)
      .linearRampToValueAtTime(SUSTAIN / voices, 2 * slope)
      .setValueAtTime(SUSTAIN / voices, seconds - slope)
      .linearRampToValueAtTime(0, seconds);
    oscillator.connect(envelope).connect(context.destination);
    oscillator.start();
  }
  return () => context.startRendering();
};

const polySynth: Contender = async ({ voices, seconds, slope }) => {
  const context = new Tone.OfflineContext(1, seconds, CLOCK);
  const envelope = { attack: slope, decay: slope, sustain: SUSTAIN, release: slope };
  const synth = new Tone.PolySynth({
    context,
    maxPolyphony: voices,
    voice: Tone.Synth,
    options: { oscillator: { type: 'sine' }, envelope },
  });
  synth.connect(context.destination);
  for (let voice = 0; voice < voices; voice++)
    synth.triggerAttackRelease(frequencyOf(voice), seconds - slope, 0, 1 / voices);
  return () => context.render(false);
};

const CONTENDERS = {
  native,
  polySynth,
  default: ours({}),
  dither: ours({ dither: 'uniform' }),
  pure: ours({ amplitudeBits: 24, correction: 'feedforward2' }),
  general: ours({ accumulatorBits: 48, dither: 'triangular', correction: 'feedback' }),
};

export type ContenderName = keyof typeof CONTENDERS;

export async function renderSeconds(name: ContenderName, score: Score): Promise<number> {
  const render = await CONTENDERS[name](score);
  const start = performance.now();
  const buffer = await render();
  const seconds = (performance.now() - start) / 1000;
  if (buffer.getChannelData(0).every((sample) => sample === 0)) throw new Error(`${name} rendered silence`);
  return seconds;
}

/** Of one voice at 997 Hz, in its sustain. */
export async function sfdrOf(name: ContenderName): Promise<number | null> {
  const buffer = await (await CONTENDERS[name]({ voices: 1, seconds: 3, slope: 0.05 }))();
  return measure([buffer.getChannelData(0).subarray(CLOCK, CLOCK + RECORD)], { clock: CLOCK }).sfdr;
}
