import { SAMPLE_INDEX } from '../core/events.ts';
import { checkRange, defaultsOf, resolveFields } from '../core/fields.ts';
import { checkBelowNyquist, type Hertz } from '../core/words.ts';
import {
  Action,
  EVERY_NOTE,
  MAX_NOTE_ID,
  type SynthEvent,
  settingEvents,
} from '../instrument/synth-events.ts';
import { VOICE_FIELDS, type VoiceSettings } from '../instrument/voice-settings.ts';
import type { AudioHost } from './host.ts';
import { NOW } from './protocol.ts';
import { SourceNode, type SourceOptions } from './source-node.ts';

const NOTE_ID = { min: 0, max: MAX_NOTE_ID, integer: true };

function when(at: number | undefined): number {
  return at === undefined ? NOW : checkRange('at', SAMPLE_INDEX, at);
}

/**
 * Up to 256 NCOs with envelopes in one worklet. One note at full velocity peaks at 0.25, and no chord
 * passes 1. Times are the context's sample numbers.
 *
 * @example
 * const synth = new PhasewheelSynthNode(context, { waveform: 'saw', bandLimit: true });
 * synth.connect(context.destination);
 * synth.noteOn(1, 440);
 * synth.noteOff(1, synth.currentSample + context.sampleRate);
 */
export class PhasewheelSynthNode extends SourceNode {
  private voiceSettings = defaultsOf(VOICE_FIELDS);

  constructor(context: AudioHost, options: SourceOptions = {}) {
    super(context, 'phasewheel-synth', options);
    // A failure to load reaches the caller through `ready`.
    this.setVoices({}).catch(() => {});
  }

  /** Changes the number of voices, the envelope or mono mode. */
  async setVoices(changes: Partial<VoiceSettings>): Promise<void> {
    this.voiceSettings = resolveFields('voices', VOICE_FIELDS, changes, this.voiceSettings);
    // Sample 0 is always due, so these come before any note sent after them.
    await this.post(settingEvents(0, this.voiceSettings));
  }

  /** Starts a note under an `id` of your choice, a whole number. `velocity` is from 0 to 1. */
  async noteOn(id: number, frequency: Hertz, velocity = 1, at?: number): Promise<void> {
    const { sampleRate } = this.context;
    checkBelowNyquist('frequency', frequency, sampleRate);
    checkRange('frequency', { min: 0.001, max: sampleRate / 2, unit: 'Hz' }, frequency);
    checkRange('velocity', { min: 0, max: 1 }, velocity);
    await this.post([
      [when(at), Action.start, checkRange('id', NOTE_ID, id), frequency / sampleRate, velocity],
    ]);
  }

  async noteOff(id: number, at?: number): Promise<void> {
    await this.post([[when(at), Action.release, checkRange('id', NOTE_ID, id), 0, 0]]);
  }

  async releaseAll(at?: number): Promise<void> {
    await this.post([[when(at), Action.release, EVERY_NOTE, 0, 0]]);
  }

  /** Drops all that is scheduled, and fades every voice within milliseconds. */
  async panic(): Promise<void> {
    await Promise.all([this.cancel(), this.post([[NOW, Action.silence, EVERY_NOTE, 0, 0]])]);
  }

  /** @internal */
  post(events: SynthEvent[]): Promise<number> {
    return this.sendEvents(Float64Array.from(events.flat()));
  }
}
