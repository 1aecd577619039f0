import { NOW } from '../core/event-queue.ts';
import { isNote, kindOf, PEDALS, Status } from '../formats/midi/messages.ts';
import type { Note } from './midi-channel.ts';
import { MidiPort, noteOff, noteOn } from './midi-port.ts';
import type { MidiRouter } from './midi-router.ts';

export const ARPEGGIO_MODES = ['off', 'up', 'down', 'both'] as const;
export type ArpeggioMode = (typeof ARPEGGIO_MODES)[number];

const STEPS_PER_BEAT = 4;
/** The share of a step for which its note is held. */
const GATE = 0.7;

interface Key {
  source: string;
  note: Note;
}

/** The router's name for a source's steps, which are kept apart from the notes that it plays directly. */
function stepsOf(source: string): string {
  return `${source} arpeggio`;
}

/**
 * Plays the held keys of live sources in turn. Each step plays on its key's own channel, and so follows that
 * channel's volume and bend. A pedal keeps lifted keys in the pattern.
 */
export class Arpeggiator {
  /** Beats a minute. */
  tempo = 120;
  private chosen: ArpeggioMode = 'off';
  private readonly ports = new Map<string, MidiPort>();
  private step = 0;
  /** The sample of the next step, while a pattern runs. */
  private due: number | undefined;
  /** The key that is about to start a pattern. It sounds even if it is up again by the next `advance`. */
  private opening: Key | undefined;
  private gate: (Key & { closes: number }) | undefined;

  constructor(private readonly router: MidiRouter) {}

  get mode(): ArpeggioMode {
    return this.chosen;
  }

  /** Keys that are held go over from a chord to a pattern, or back. */
  set mode(mode: ArpeggioMode) {
    const switched = (mode === 'off') !== (this.chosen === 'off');
    this.chosen = mode;
    if (!switched) return;
    const held =
      mode === 'off'
        ? [...this.ports].map(([source, port]) => [source, port.restate()] as const)
        : this.router.restateLive();
    for (const [source, messages] of held) {
      this.release(source);
      for (const message of messages) this.input.receive(source, message, NOW);
    }
  }

  /** Where live messages go: here while it is on, and else straight to the router. */
  get input(): Pick<MidiRouter, 'receive'> {
    return this.chosen === 'off' ? this.router : this;
  }

  /** Whether a pattern is running on keys that are held, be it between two of its notes. */
  get hasPattern(): boolean {
    return this.pattern().length > 0;
  }

  receive(source: string, message: ArrayLike<number>): void {
    const port =
      this.ports.get(source) ??
      new MidiPort((change, note) => {
        if (change === 'start' && this.due === undefined) this.opening = { source, note };
      });
    this.ports.set(source, port);
    port.receive(message, 'live');
    if (!isNote(message) && port.notes.length === 0 && this.opening?.source === source)
      this.opening = undefined;
    const isPedal = kindOf(message) === Status.control && PEDALS.includes(message[1]);
    if (!isNote(message) && !isPedal) this.router.receive(stepsOf(source), message, NOW);
  }

  /** Ends all that one live source holds, or all that it plays, and forgets its controllers. */
  release(source?: string): void {
    for (const name of source === undefined ? [...this.ports.keys()] : [source]) {
      if (this.opening?.source === name) this.opening = undefined;
      if (this.gate?.source === name) this.gate = undefined;
      for (const port of [name, stepsOf(name)]) this.router.release(port, NOW);
      this.ports.delete(name);
    }
  }

  /** Schedules what falls due before sample `until`. Steps that a stall has missed are skipped. */
  advance(now: number, until: number): void {
    const length = (60 * this.router.clock) / (this.tempo * STEPS_PER_BEAT);
    const pattern = this.pattern();
    if (pattern.length === 0 && this.opening) pattern.push(this.opening);
    this.opening = undefined;
    // The beat outlasts its keys until its next step, so that a quick change of chord keeps time.
    if (pattern.length === 0 && (this.due ?? now) <= now) [this.due, this.step] = [undefined, 0];
    if (pattern.length > 0) {
      this.due ??= now;
      this.due += Math.max(0, Math.round((now - this.due) / length)) * length;
      for (; this.due < until; this.due += length) {
        const at = Math.round(Math.max(this.due, now));
        const key = pattern[this.step++ % pattern.length];
        this.closeGate(at);
        this.router.receive(stepsOf(key.source), noteOn(key.note), at);
        this.gate = { ...key, closes: at + Math.round(GATE * length) };
      }
    }
    if (this.gate && this.gate.closes < until) this.closeGate(until);
  }

  private closeGate(latest: number): void {
    if (!this.gate) return;
    const { source, note, closes } = this.gate;
    this.router.receive(stepsOf(source), noteOff(note), Math.min(closes, latest));
    this.gate = undefined;
  }

  private pattern(): Key[] {
    const byKey = new Map<number, Key>();
    for (const [source, { notes }] of this.ports)
      for (const note of notes) byKey.set(note.key, { source, note });
    const up = [...byKey.values()].sort((a, b) => a.note.key - b.note.key);
    const down = up.toReversed();
    return { up, down, both: [...up, ...down.slice(1, -1)], off: [] }[this.chosen];
  }
}
