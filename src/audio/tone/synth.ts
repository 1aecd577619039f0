import type { Unit } from 'tone';
import { resolveFields } from '../../core/fields.ts';
import { MAX_NOTE_ID } from '../../instrument/synth-events.ts';
import { VOICE_FIELDS, type VoiceSettings } from '../../instrument/voice-settings.ts';
import { PhasewheelSynthNode } from '../synth-node.ts';
import { ToneSource, type ToneSourceOptions } from './tone-source.ts';

export interface SynthOptions extends ToneSourceOptions, Partial<VoiceSettings> {}

type Notes = Unit.Frequency | Unit.Frequency[];

/**
 * A polyphonic synth that is played like Tone.PolySynth.
 *
 * @example
 * const synth = new PhasewheelSynth({ waveform: 'saw', bandLimit: true, release: 0.4 }).toDestination();
 * synth.triggerAttackRelease(['C4', 'E4', 'G4'], '8n');
 */
export class PhasewheelSynth extends ToneSource<PhasewheelSynthNode> {
  readonly name = 'PhasewheelSynth';
  /** Notes begun by `triggerAttack` that await their release, oldest first. */
  private open: { id: number; frequency: number }[] = [];
  private lastId = 0;

  constructor(options: SynthOptions = {}) {
    const entries = Object.entries(options);
    const voices = resolveFields(
      'options',
      VOICE_FIELDS,
      Object.fromEntries(entries.filter(([key]) => key in VOICE_FIELDS)),
    );
    super(
      Object.fromEntries(entries.filter(([key]) => !(key in VOICE_FIELDS))),
      (host, settings) => new PhasewheelSynthNode(host, settings),
    );
    this.setVoices(voices);
  }

  /** Changes the number of voices, the envelope or mono mode. */
  setVoices(changes: Partial<VoiceSettings>): Promise<void> {
    return this.node.setVoices(changes);
  }

  triggerAttack(notes: Notes, time?: Unit.Time, velocity: Unit.NormalRange = 1): this {
    const at = this.sampleAt(time);
    for (const note of [notes].flat())
      this.open.push({ id: this.begin(note, velocity, at), frequency: this.toFrequency(note) });
    return this;
  }

  triggerRelease(notes: Notes, time?: Unit.Time): this {
    const at = this.sampleAt(time);
    for (const note of [notes].flat()) {
      const index = this.open.findIndex(
        ({ frequency }) => Math.abs(frequency / this.toFrequency(note) - 1) < 1e-4,
      );
      if (index >= 0) this.node.noteOff(this.open.splice(index, 1)[0].id, at);
    }
    return this;
  }

  /** A list of durations gives one to each note, and its last to the rest. */
  triggerAttackRelease(
    notes: Notes,
    duration: Unit.Time | Unit.Time[],
    time?: Unit.Time,
    velocity: Unit.NormalRange = 1,
  ): this {
    const start = this.toSeconds(time);
    const durations = [duration].flat();
    for (const [index, note] of [notes].flat().entries()) {
      const end = start + this.toSeconds(durations[Math.min(index, durations.length - 1)]);
      this.node.noteOff(this.begin(note, velocity, this.sampleAt(start)), this.sampleAt(end));
    }
    return this;
  }

  releaseAll(time?: Unit.Time): this {
    this.open = [];
    this.node.releaseAll(this.sampleAt(time));
    return this;
  }

  private begin(note: Unit.Frequency, velocity: number, at: number): number {
    this.lastId = (this.lastId + 1) % MAX_NOTE_ID;
    this.node.noteOn(this.lastId, this.toFrequency(note), velocity, at);
    return this.lastId;
  }
}
