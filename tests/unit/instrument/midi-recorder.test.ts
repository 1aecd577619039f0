import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseMidiFile } from '../../../src/formats/midi/reader.ts';
import { encodeMidiFile } from '../../../src/formats/midi/writer.ts';
import { MidiRecorder } from '../../../src/instrument/midi-recorder.ts';
import { SongCursor } from '../../../src/instrument/song-cursor.ts';
import { anyMessages, bend, control, listen, notesOf, off, on } from '../../support/midi.ts';

const SECOND = 48000;

function setUp() {
  const rig = listen();
  const recorder = new MidiRecorder(SECOND, () => rig.now);
  rig.router.onmessage = (...args) => recorder.receive(...args);
  const saved = (at) => parseMidiFile(encodeMidiFile(recorder.stop(at)));
  return { rig, router: rig.router, recorder, saved };
}

test('a recording begins with what is held and scheduled, and ends every note', () => {
  const { rig, router, recorder, saved } = setUp();
  for (let k = 0; k < 3000; k++, rig.now++) router.receive('a', k % 2 ? off(30) : on(30), -1);
  for (const message of [bend(-8192), control(64, 127), on(71), off(71)]) router.receive('a', message, -1);
  router.receive('b', on(81), 1.5 * SECOND);
  recorder.start(SECOND);
  expect(notesOf(saved(3 * SECOND))).toEqual([
    [0, 2, 440],
    [0.5, 2, 880],
  ]);
});

test('a panic drops what was scheduled', () => {
  const { router, recorder, saved } = setUp();
  recorder.start(0);
  router.receive('song', on(69), 0, 'file');
  router.receive('song', on(81), 2 * SECOND, 'file');
  router.release('song', 3 * SECOND);
  recorder.cancel(SECOND);
  expect(notesOf(saved(4 * SECOND))).toEqual([[0, 1, 440]]);
});

test('sources of plain notes share one port, and one that bends has its own', () => {
  const { router, recorder } = setUp();
  recorder.start(0);
  router.receive('key A', on(60), 0);
  router.receive('key S', on(62), 1);
  router.receive('device', bend(99), 2);
  router.receive('device', on(64), 3);
  const starts = recorder.stop(9).messages.filter(({ bytes }) => bytes[0] === 0x90);
  expect(starts.map(({ port }) => port)).toEqual([0, 0, 1]);
});

test('the saved file plays the notes that were played', () => {
  const listed = (notes) => notes.map((note) => JSON.stringify(note)).sort();
  fc.assert(
    fc.property(anyMessages, fc.infiniteStream(fc.nat(2)), (messages, sources) => {
      const { rig, router, recorder, saved } = setUp();
      recorder.start(0);
      for (const message of [on(50), ...messages]) {
        const source = sources.next().value;
        router.receive(`source ${source}`, message, -1, source === 0 ? 'file' : 'live');
        rig.now += 100;
      }
      router.release(undefined, -1);
      const again = listen();
      const song = saved(rig.now);
      new SongCursor(song, again.router).advance(Infinity);
      expect(song.warnings).toEqual([]);
      expect(listed(again.notes())).toEqual(listed(rig.notes()));
    }),
    { seed: 4, numRuns: 300 },
  );
});
