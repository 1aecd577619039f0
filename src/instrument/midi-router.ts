import { Status } from '../core/midi.ts';
import { Action, MAX_NOTE_ID, type SynthEvent } from './synth-events.ts';
import { A4_FIELD, noteFrequency } from './voice-settings.ts';

const Control = {
  modWheel: 1,
  dataCoarse: 6,
  volume: 7,
  expression: 11,
  dataFine: 38,
  sustain: 64,
  nrpnFine: 98,
  nrpnCoarse: 99,
  rpnFine: 100,
  rpnCoarse: 101,
  allSoundOff: 120,
  resetControllers: 121,
  allNotesOff: 123,
};
/** Notes in their release still follow the bend and the volume; this many are remembered for it. */
const MOST_FADING = 16;

interface Note {
  id: number;
  key: number;
  velocity: number;
  /** False once only the pedal holds it. */
  down: boolean;
}

class Channel {
  readonly notes = new Map<number, Note>();
  fading: Note[] = [];
  readonly controls = new Uint8Array(128).fill(127, Control.volume, Control.volume + 1);
  bend = 0;
  bendRange = 2;

  constructor() {
    this.resetControllers();
  }

  resetControllers(): void {
    this.bend = 0;
    for (const control of [Control.modWheel, Control.sustain]) this.controls[control] = 0;
    for (const control of [Control.expression, Control.rpnFine, Control.rpnCoarse])
      this.controls[control] = 127;
  }
}

/** Turns MIDI messages into synth events. Every channel of every source keeps its own notes and pedal. */
export class MidiRouter {
  a4: number = A4_FIELD.default;
  /** Told as each note starts and ends. */
  onnote: (id: number, key: number | undefined, at: number) => void = () => {};
  private readonly sources = new Map<string, Channel[]>();
  private readonly clock: number;
  private readonly emit: (event: SynthEvent) => void;
  private lastId = 0;

  constructor(clock: number, emit: (event: SynthEvent) => void) {
    this.clock = clock;
    this.emit = emit;
  }

  /** Anything but notes, controllers and bend is ignored. */
  receive(source: string, message: ArrayLike<number>, at: number): void {
    if (message.length < 3) return;
    const [status, first, second] = [message[0], message[1] & 127, message[2] & 127];
    const channels = this.sources.get(source) ?? Array.from({ length: 16 }, () => new Channel());
    this.sources.set(source, channels);
    const channel = channels[status & 15];
    const kind = status & 0xf0;
    if (kind === Status.noteOn && second > 0) this.press(channel, first, second, at);
    else if (kind === Status.noteOn || kind === Status.noteOff)
      this.lift(channel, [channel.notes.get(first)], at);
    else if (kind === Status.control) this.control(channel, first, second, at);
    else if (kind === Status.bend) {
      channel.bend = (second * 128 + first - 8192) / 8192;
      this.adjust(channel, at);
    }
  }

  /** Ends all that a source holds, or every source, pedal or no pedal, and forgets its controllers. */
  release(source: string | undefined, at: number): void {
    for (const [name, channels] of this.sources) {
      if (source !== undefined && name !== source) continue;
      for (const channel of channels) for (const note of channel.notes.values()) this.end(channel, note, at);
      this.sources.delete(name);
    }
  }

  /** Retunes the notes that are sounding too. */
  tune(a4: number, at: number): void {
    this.a4 = a4;
    for (const channel of [...this.sources.values()].flat()) this.adjust(channel, at);
  }

  private sound(action: number, { controls, bend, bendRange }: Channel, note: Note, at: number): void {
    const cycles = Math.min(0.5, noteFrequency(note.key + bend * bendRange, this.a4) / this.clock);
    const level =
      (note.velocity / 127) * ((controls[Control.volume] * controls[Control.expression]) / 127 ** 2) ** 2;
    this.emit([at, action, note.id, cycles, level]);
  }

  private adjust(channel: Channel, at: number): void {
    for (const note of [...channel.notes.values(), ...channel.fading])
      this.sound(Action.adjust, channel, note, at);
  }

  private vibrate({ controls }: Channel, notes: Iterable<Note>, at: number): void {
    for (const { id } of notes) this.emit([at, Action.vibrato, id, controls[Control.modWheel] / 127, 0]);
  }

  private press(channel: Channel, key: number, velocity: number, at: number): void {
    const previous = channel.notes.get(key);
    if (previous) this.end(channel, previous, at);
    this.lastId = (this.lastId + 1) % MAX_NOTE_ID;
    const note = { id: this.lastId, key, velocity, down: true };
    channel.notes.set(key, note);
    this.sound(Action.start, channel, note, at);
    if (channel.controls[Control.modWheel] > 0) this.vibrate(channel, [note], at);
    this.onnote(note.id, key, at);
  }

  /** Lifts these keys, then ends every note that neither its key nor the pedal holds. */
  private lift(channel: Channel, lifted: Iterable<Note | undefined>, at: number): void {
    for (const note of lifted) if (note) note.down = false;
    if (channel.controls[Control.sustain] >= 64) return;
    for (const note of channel.notes.values()) if (!note.down) this.end(channel, note, at);
  }

  private end(channel: Channel, note: Note, at: number): void {
    channel.notes.delete(note.key);
    channel.fading = [...channel.fading, note].slice(-MOST_FADING);
    this.emit([at, Action.release, note.id, 0, 0]);
    this.onnote(note.id, undefined, at);
  }

  private control(channel: Channel, control: number, value: number, at: number): void {
    const { controls, notes } = channel;
    controls[control] = value;
    if (control === Control.resetControllers) channel.resetControllers();
    if (control === Control.nrpnFine || control === Control.nrpnCoarse)
      controls.fill(127, Control.rpnFine, Control.rpnCoarse + 1);
    const choseBendRange = controls[Control.rpnFine] === 0 && controls[Control.rpnCoarse] === 0;
    if (choseBendRange && control === Control.dataCoarse) channel.bendRange = value;
    if (choseBendRange && control === Control.dataFine)
      channel.bendRange = controls[Control.dataCoarse] + value / 100;
    if (control === Control.modWheel || control === Control.resetControllers)
      this.vibrate(channel, notes.values(), at);
    if (
      [
        Control.volume,
        Control.expression,
        Control.dataCoarse,
        Control.dataFine,
        Control.resetControllers,
      ].includes(control)
    ) {
      this.adjust(channel, at);
    }
    if (control === Control.allSoundOff) {
      for (const { id } of [...notes.values(), ...channel.fading]) this.emit([at, Action.silence, id, 0, 0]);
      for (const note of notes.values()) this.end(channel, note, at);
    }
    // The mode messages above all-notes-off imply it.
    this.lift(channel, control >= Control.allNotesOff ? notes.values() : [], at);
  }
}
