import type { Synth, Unit } from 'tone';
import { InputError } from '../../base/errors.ts';
import { checkKeys, checkRange, resolveFields } from '../../base/fields.ts';
import { FRACTION } from '../../instrument/voice-events.ts';
import { type CompleteVoiceSettings, VOICE_FIELDS } from '../../instrument/voice-settings.ts';
import { PitchEvent } from '../held-keys.ts';
import { NOW } from '../protocol.ts';
import { noteCycles, PhasewheelSynthNode } from '../synth-node.ts';
import { type Note, NotePlayer } from './note-player.ts';
import {
  ENVELOPE_KEYS,
  type EnvelopeOptions,
  readArguments,
  SYNTH_KEYS,
  type SynthOptions,
  type SynthSettings,
  sourceOptions,
  voiceSettings,
} from './synth-options.ts';
import { describeShape, type ShapeOptions } from './timbre.ts';
import {
  converted,
  OPTION_KEYS,
  SET_KEYS,
  sampleAt,
  ToneSource,
  type ToneSourceState,
  unawaited,
} from './tone-source.ts';

type Pitch = Unit.Frequency | { toFrequency(): number };
type Notes = Pitch | readonly Pitch[];

interface SynthState extends ToneSourceState, CompleteVoiceSettings {
  envelope: EnvelopeOptions<Unit.Seconds>;
  oscillator: Required<ShapeOptions>;
  detune: Unit.Cents;
  maxPolyphony: number;
  portamento: Unit.Seconds;
}

const DETUNE = { min: -12_000, max: 12_000 };

/**
 * A polyphonic synth that is played like Tone.PolySynth. Releases find their notes by time, not by the order of calls.
 *
 * @example
 * const synth = new PhasewheelSynth({ waveform: 'saw', bandLimit: true, release: 0.4 }).toDestination();
 * synth.triggerAttackRelease(['C4', 'E4', 'G4'], '8n');
 */
export class PhasewheelSynth extends ToneSource<PhasewheelSynthNode> {
  readonly name = 'PhasewheelSynth';
  private readonly player = new NotePlayer(this.context, this.node);
  private cents = 0;

  constructor(options?: SynthOptions);
  constructor(voice: typeof Synth, options?: SynthSettings);
  constructor(first?: SynthOptions | typeof Synth, second?: SynthSettings) {
    const { options, defaults, gain } = readArguments(first, second);
    checkKeys('options', [...OPTION_KEYS, ...SYNTH_KEYS, 'voice', 'options'], options);
    super(sourceOptions(options), (host, settings) => new PhasewheelSynthNode(host, settings), gain);
    try {
      this.prepare(options, defaults)(0);
    } catch (error) {
      this.dispose();
      throw error;
    }
  }

  /** Notes that are held or fading. */
  get activeVoices(): number {
    return this.player.ledger.sounding();
  }

  /** Notes that can sound at once. One more takes the place of the oldest. */
  get maxPolyphony(): number {
    return this.node.voiceSettings.voices;
  }

  set maxPolyphony(maxPolyphony: number) {
    this.set({ maxPolyphony });
  }

  /** Assign to it, or to one of its stages. */
  get envelope(): EnvelopeOptions {
    const envelope = {} as EnvelopeOptions;
    for (const stage of ENVELOPE_KEYS) {
      Object.defineProperty(envelope, stage, {
        enumerable: true,
        get: () => this.node.voiceSettings[stage],
        set: (value: number) => this.set({ envelope: { [stage]: value } }),
      });
    }
    return Object.preventExtensions(envelope);
  }

  set envelope(envelope: Partial<EnvelopeOptions>) {
    this.set({ envelope });
  }

  /** Changes the number of voices, the envelope or mono mode. */
  async setVoices(changes: Partial<CompleteVoiceSettings>): Promise<void> {
    const next = resolveFields('voices', VOICE_FIELDS, changes, this.node.voiceSettings);
    await this.node.useVoices(next, this.immediateSample());
  }

  /** Changes any options: all of them or, if one is bad, none. */
  override set(options: SynthSettings): this {
    checkKeys('options', [...SET_KEYS, ...SYNTH_KEYS], options);
    const apply = this.prepare(options, this.node.voiceSettings);
    this.change(sourceOptions(options));
    apply(this.immediateSample());
    return this;
  }

  override get(): SynthState {
    const voices = this.node.voiceSettings;
    return {
      ...this.describe(),
      ...voices,
      envelope: { ...this.envelope } as EnvelopeOptions<Unit.Seconds>,
      oscillator: describeShape(this.timbre),
      detune: this.cents,
      maxPolyphony: voices.voices,
      portamento: voices.glide,
    };
  }

  triggerAttack(notes: Notes, time?: Unit.Time, velocity: Unit.NormalRange = 1): this {
    return this.attack(this.read(notes), time, velocity);
  }

  /** Ends the oldest note of each pitch that is held at `time`. */
  triggerRelease(notes: Notes, time?: Unit.Time): this {
    this.player.release(this.read(notes), time);
    return this;
  }

  /** A list of durations gives one to each note, and its last to the rest. */
  triggerAttackRelease(
    notes: Notes,
    duration: Unit.Time | Unit.Time[],
    time?: Unit.Time,
    velocity: Unit.NormalRange = 1,
  ): this {
    const durations = [duration].flat();
    const timed = this.read(notes).map(({ cycles }, index) => {
      const given = durations[Math.min(index, durations.length - 1)];
      const seconds = converted('duration', given, (each) => this.toSeconds(each));
      if (seconds <= 0) throw new InputError(`duration must be greater than 0, not ${seconds}`);
      return { cycles, seconds: checkRange('duration', { min: 0, max: 1e8, unit: 's' }, seconds) };
    });
    return this.attack(timed, time, velocity);
  }

  /** Ends every note that is held at `time`. Those that start later still play. */
  releaseAll(time?: Unit.Time): this {
    this.player.releaseAll(sampleAt(this.context, time));
    return this;
  }

  /** Fades every voice within milliseconds, and drops the notes to come, but for those on the Transport. */
  panic(): this {
    this.player.panic(this.context.isOffline ? this.immediateSample() : NOW);
    return this;
  }

  /** From now on, attacks and releases take positions on the Transport. */
  sync(): this {
    this.player.sync();
    return this;
  }

  unsync(): this {
    this.player.unsync();
    return this;
  }

  override dispose(): this {
    this.player.unsync();
    this.player.ledger.clear();
    return super.dispose();
  }

  /** Checks the synth's own options, and returns a function that applies them at a sample. */
  private prepare(options: SynthSettings, current: CompleteVoiceSettings): (at: number) => void {
    const voices = voiceSettings(options, current, (time) => this.toSeconds(time));
    const cents = checkRange('detune', DETUNE, options.detune ?? this.cents);
    return (at) => {
      unawaited(this.node.useVoices(voices, at));
      if (cents !== this.cents)
        unawaited(this.node.post([[at, PitchEvent.detune, 2 ** (cents / 1200), 0, 0]]));
      this.cents = cents;
    };
  }

  /** Live, sample 0 is due at once and ahead of every note. Offline, a change waits for the time on Tone's clock. */
  private immediateSample(): number {
    return this.context.isOffline ? sampleAt(this.context, this.immediate()) : 0;
  }

  private read(notes: Notes): Note[] {
    return [notes].flat().map((note) => {
      const hertz = converted('note', note as Unit.Frequency, (given) => this.toFrequency(given));
      return { cycles: noteCycles('note', hertz, this.context.sampleRate) };
    });
  }

  private attack(notes: Note[], time: Unit.Time | undefined, velocity: number): this {
    if (this.disposed) throw new Error('The synth has been disposed.');
    this.player.attack(notes, time, checkRange('velocity', FRACTION, velocity));
    return this;
  }
}
