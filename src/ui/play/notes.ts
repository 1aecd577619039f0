import { Status } from '../../core/midi.ts';
import { startAudio } from '../engine/output.ts';
import { playLive, releaseLive } from './arpeggiator.ts';

const FULL_VELOCITY = 127;

/** The note that each computer key or finger holds. */
const held = new Map<string, number>();

/** Sets the note that `source` holds, or none. */
export function hold(source: string, note: number | undefined): void {
  if (held.get(source) === note) return;
  held.delete(source);
  releaseLive(source);
  if (note === undefined) return;
  held.set(source, note);
  startAudio();
  playLive(source, [Status.noteOn, note, FULL_VELOCITY]);
}

export function releaseAll(): void {
  for (const source of held.keys()) hold(source, undefined);
}
