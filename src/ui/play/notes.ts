import type { Hertz } from '../../core/words.ts';
import { startAudio } from '../engine/output.ts';
import { session } from '../state/session.ts';
import { Store } from '../state/store.ts';

/** The MIDI number of the note that each key or finger holds, oldest first. */
export const held = new Store<{ notes: ReadonlyMap<string, number> }>({ notes: new Map() });

function noteFrequency(note: number): Hertz {
  return 440 * 2 ** ((note - 69) / 12);
}

/** Sets the note that `source` holds, or none. The NCO plays the latest, and falls back to earlier ones. */
export function hold(source: string, note: number | undefined): void {
  if (held.state.notes.get(source) === note) return;
  const notes = new Map(held.state.notes);
  notes.delete(source);
  if (note !== undefined) {
    notes.set(source, note);
    startAudio();
  }
  held.set({ notes });
  const latest = [...notes.values()].at(-1);
  // The frequency stays when the last key lifts, so that the note fades at its own pitch.
  if (latest !== undefined) session.set({ carrier: 'note', noteFrequency: noteFrequency(latest) });
  else if (session.state.carrier === 'note') session.set({ carrier: 'off' });
}

export function releaseAll(): void {
  for (const source of held.state.notes.keys()) hold(source, undefined);
}
