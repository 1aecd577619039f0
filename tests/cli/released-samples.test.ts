import { test } from 'vitest';
import { sandbox } from '../support/cli.ts';
import { bend, control, midiFile, off, on } from '../support/midi.ts';
import { expectReleased, SOUND_NAMES } from '../support/released.ts';

const CHORD = [48, 55, 60, 64, 67, 83];
const SONG = midiFile([
  [
    ...CHORD.flatMap((key, k) => [5, ...on(key, 127 - 9 * k)]),
    ...[11, ...control(1, 90), 23, ...bend(3000), 7, ...control(7, 80), 3, ...control(64, 127)],
    ...CHORD.flatMap((key) => [3, ...off(key)]),
    ...[0, 0xc1, 33, 2, ...on(36, 100, 1), 30, ...control(64, 0), 20, ...off(36, 1)],
  ],
]);

test.for([...SOUND_NAMES, 'auto'])('midi --sound %s', (name) => {
  const box = sandbox();
  box.write('song.mid', SONG);
  box.succeed(['midi', 'song.mid', '--sound', name, '-o', 'song.wav']);
  return expectReleased(`midi: ${name}`, [new Uint8Array(box.read('song.wav'))]);
});
