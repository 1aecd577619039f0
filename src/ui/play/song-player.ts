import type { Song } from '../../core/midi.ts';
import { MAX_MIDI_BYTES, parseMidiFile } from '../../formats/midi-reader.ts';
import { context } from '../engine/context.ts';
import { startAudio } from '../engine/output.ts';
import { router } from '../engine/synth.ts';
import { panic, session } from '../state/session.ts';
import { settings } from '../state/settings.ts';
import { Store } from '../state/store.ts';
import type { FileKind } from '../widgets/file-input.ts';
import { everyStep } from './transport.ts';

const SOURCE = 'song';
/** More than one step at the slowest tempo. */
const AHEAD_SECONDS = 0.6;

export const player = new Store({ title: '' });
let stopSteps: (() => void) | undefined;

function finish(): void {
  stopSteps?.();
  stopSteps = undefined;
  player.set({ title: '' });
}

/** The Transport paces the sending. The notes keep the file's own times, whatever its tempo. */
export function playSong(title: string, { messages, seconds }: Song): void {
  panic();
  startAudio();
  player.set({ title });
  let start: number | undefined;
  let next = 0;
  stopSteps = everyStep('32n', (time) => {
    start ??= time;
    const origin = start;
    const sampleAt = (offset: number): number => Math.round((origin + offset) * context.sampleRate);
    for (; next < messages.length && origin + messages[next].seconds < time + AHEAD_SECONDS; next++) {
      router.receive(SOURCE, messages[next].bytes, sampleAt(messages[next].seconds));
    }
    if (time < origin + seconds) return;
    router.release(SOURCE, sampleAt(seconds));
    finish();
  });
}

export const MIDI_FILE: FileKind = {
  name: 'a MIDI file',
  endings: ['.mid', '.midi'],
  maxBytes: MAX_MIDI_BYTES,
  open: (bytes, fileName) => playSong(fileName, parseMidiFile(bytes, settings.state.drums)),
};

session.watch(['panics'], finish);
