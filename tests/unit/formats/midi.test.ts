import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseMidiFile } from '../../../src/formats/midi-reader.ts';
import { InputError } from '../../../src/index.ts';
import { midiFile } from '../../support/midi.ts';

const times = (song) => song.messages.map(({ seconds }) => Number(seconds.toFixed(6)));
const NOTES = [0, 0x90, 60, 99, 96, 60, 0, 0, 0xff, 1, 1, 65, 96, 62, 99, 0, 0x99, 36, 99];
const TEMPO = [96, 0xff, 0x51, 3, 0x0f, 0x42, 0x40];

test('tempo changes, running status and foreign chunks are read, and drums only if asked', () => {
  expect(times(parseMidiFile(midiFile([TEMPO, NOTES])))).toEqual([0, 0.5, 1.5]);
  expect(parseMidiFile(midiFile([NOTES]), true).messages.at(-1).bytes).toEqual([0x99, 36, 99]);
});

test('SMPTE time ignores the tempo', () => {
  expect(times(parseMidiFile(midiFile([TEMPO, NOTES], [256 - 25, 40])))).toEqual([0, 0.096, 0.192]);
});

test('bad files are refused with the cause', () => {
  expect(() => parseMidiFile(Buffer.from('this is only some text'))).toThrow(/not a MIDI file/);
  expect(() => parseMidiFile(midiFile([NOTES]).subarray(0, 40))).toThrow(/cut short/);
  expect(() => parseMidiFile(midiFile([[0, 0xff, 1, 0x8f, 0xff, 0xff, 0xff, 0x78]]))).toThrow(/damaged/);
});

test('a damaged file gives a song or a named error', () => {
  const sample = midiFile([TEMPO, NOTES]);
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(sample.length - 1), fc.nat(255)), { maxLength: 5 }), (edits) => {
      const bytes = edits.reduce((file, [at, byte]) => file.with(at, byte), sample);
      try {
        return parseMidiFile(bytes).seconds >= 0;
      } catch (error) {
        return error instanceof InputError;
      }
    }),
    { seed: 9, numRuns: 1000 },
  );
});
