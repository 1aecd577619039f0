import { whyNot } from '../../engine/applicability.ts';
import type { Engine } from '../../engine/engine.ts';
import { Store } from '../../engine/store.ts';
import { Status } from '../../formats/midi/messages.ts';
import { KeyRouter, onInputLost } from '../widgets/keys.ts';
import { attempt, notify } from '../widgets/notice.ts';

/** In semitones upward from C. Keys go by position, so that any layout plays alike. */
export const NOTE_CODES = [...[...'AWSEDFTGYHUJKOLP'].map((letter) => `Key${letter}`), 'Semicolon'];
/** The piano shows two octaves below the A key, and MIDI's notes end five below C4. */
const MAX_OCTAVES = 3;
const C4 = 60;
const OCTAVE_CODES: Record<string, number> = { KeyZ: -1, KeyX: 1 };
const FULL_VELOCITY = 127;

type Layout = Pick<ReadonlyMap<string, string>, 'get'>;
/** Only Chromium has it. */
type LayoutNavigator = Navigator & { keyboard?: { getLayoutMap?(): Promise<Layout> } };

/** What is printed on a key. Where the layout does not say, it is what a US keyboard has there. */
function capOf(layout: Layout, code: string): string {
  const typed = layout.get(code)?.trim() || (code === 'Semicolon' ? ';' : code.slice(-1));
  // The capital of ß is two letters.
  return typed.toUpperCase().length === typed.length ? typed.toUpperCase() : typed;
}

/** The computer's keys, which work wherever the focus is: notes, Space, the digits and Escape. */
export class Keyboard {
  /** The note under the A key. */
  readonly octave = new Store({ firstNote: C4 });
  private readonly layout = new Store<{ keys: Layout }>({ keys: new Map() });
  private readonly router = new KeyRouter();
  /** The note that each key or finger holds. */
  private readonly held = new Map<string, number>();

  constructor(private readonly engine: Engine) {
    addEventListener('keydown', (event) => attempt(() => this.press(event)));
    addEventListener('keyup', (event) => this.release(event));
    onInputLost(() => {
      for (const source of [...this.held.keys()]) this.hold(source, undefined);
      engine.keyer.setSpace(false);
    });
    this.readLayout();
    // No event tells of a change of layout, which is mostly made in another window.
    addEventListener('focus', () => this.readLayout());
  }

  /** Calls `show` now, and whenever the browser tells the layout. `cap` gives what is printed on the key with a code. */
  watchCaps(show: (cap: (code: string) => string) => void): void {
    this.layout.watch(['keys'], ({ keys }) => show((code) => capOf(keys, code)));
  }

  /** Sets the note that `source`, a key or a finger, holds; undefined for none. */
  hold(source: string, note: number | undefined): void {
    const { held, engine } = this;
    if (held.get(source) === note) return;
    held.delete(source);
    engine.notes.release(source);
    if (note === undefined) return;
    held.set(source, note);
    engine.notes.receive(source, [Status.noteOn, note, FULL_VELOCITY]);
  }

  shiftOctave(octaves: number): void {
    const firstNote = this.octave.state.firstNote + 12 * octaves;
    if (Math.abs(firstNote - C4) <= 12 * MAX_OCTAVES) this.octave.set({ firstNote });
  }

  private async readLayout(): Promise<void> {
    // It is refused inside a frame, and the US caps then stay.
    const keys = await (navigator as LayoutNavigator).keyboard?.getLayoutMap?.().catch(() => undefined);
    if (keys) this.layout.set({ keys });
  }

  private press(event: KeyboardEvent): void {
    const { engine } = this;
    const { code } = event;
    if (event.key === 'Escape' && !document.querySelector(':popover-open, dialog[open]'))
      engine.sources.panic();
    const semitone = NOTE_CODES.indexOf(code);
    const digit = Number(/^(?:Digit|Numpad)(\d)$/.exec(code)?.[1]) + (event.shiftKey ? 10 : 0);
    const isDigit = digit < engine.keyer.digits && engine.status.state.running;
    const isOurs = semitone >= 0 || code in OCTAVE_CODES || code === 'Space' || isDigit;
    if (!isOurs || !this.router.isForPlaying(event)) return;
    event.preventDefault();
    if (event.repeat) return;
    const reason = whyNot(engine, code === 'Space' ? 'space' : isDigit ? 'digits' : 'notes');
    if (reason) notify(reason);
    else if (semitone >= 0) this.hold(code, this.octave.state.firstNote + semitone);
    else if (code in OCTAVE_CODES) this.shiftOctave(OCTAVE_CODES[code]);
    else if (isDigit) engine.keyer.pick(digit);
    else engine.keyer.setSpace(true);
  }

  private release(event: KeyboardEvent): void {
    this.hold(event.code, undefined);
    if (event.code !== 'Space') return;
    // Firefox would still click the focused button.
    if (this.router.isForPlaying(event)) event.preventDefault();
    this.engine.keyer.setSpace(false);
  }
}
