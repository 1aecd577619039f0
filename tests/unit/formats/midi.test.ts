import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import library from 'midi-file';
import { expect, test } from 'vitest';
import { parseMidiFile } from '../../../src/formats/midi/reader.ts';
import { encodeMidiFile } from '../../../src/formats/midi/writer.ts';
import { InputError } from '../../../src/index.ts';
import {
  bend,
  chunk,
  control,
  END_OF_TRACK,
  header,
  midiFile,
  notesOf,
  off,
  on,
  rpn,
} from '../../support/midi.ts';

const atOnce = (...messages) => messages.flatMap((bytes) => [0, ...bytes]);
const note = (key, channel = 0) => [0, ...on(key, 99, channel), 96, ...off(key, channel)];
const meta = (type, ...data) => [0xff, type, data.length, ...data];
const track = (body, error = 0) => chunk('MTrk', [...body, ...END_OF_TRACK], body.length + 4 + error);
const GM_ON = [0xf0, 5, 0x7e, 0x7f, 9, 1, 0xf7];
const SLOW = meta(0x51, 0x0f, 0x42, 0x40);
const [A3, A4, A5] = [57, 69, 81];
const ONE = [[0, 0.5, 440]];
const THREE = [220, 440, 880].map((hertz) => [0, 0.5, hertz]);

function expectSong(bytes, notes, warning?) {
  const song = parseMidiFile(Uint8Array.from(bytes));
  expect(notesOf(song)).toEqual(notes);
  if (warning) expect(song.warnings.join(' ')).toMatch(warning);
  else expect(song.warnings).toEqual([]);
}

// biome-ignore format: a table
test.each([
  ['two-tracks-handover.mid', [[0, 0.5, 440], [0.5, 2, 440]]],
  ['same-key-overlap.mid', [[0, 0.51, 440], [0.5, 2, 440]]],
  ['on-before-off.mid', [[0, 0.5, 440], [0.5, 1.5, 440]]],
  ['rpn-stale-msb.mid', [[0, 2, 452.9]]],
  ['rpn-lsb-only.mid', [[0, 2, 508.3]]],
  ['coarse-tuning.mid', [[0, 1, 659.3]]],
  ['fine-tuning.mid', [[0, 1, 452.9]]],
  ['mpe.mid', [[0, 1, 880]]],
  ['sostenuto.mid', [[0, 2, 440]]],
  ['gm-reset.mid', [[0.104, 2, 440]]],
  ['ports.mid', [[0, 2, 440]]],
  ['long-keysig.mid', [[0, 2, 440]]],
  ['long-tempo-meta.mid', [[0, 2, 440]]],
  ['seqnum-empty.mid', [[0, 2, 440]]],
  ['events-after-eot.mid', [[0, 2, 440]], /Track 1 has 10 bytes after its end/],
  ['last-track-too-long.mid', [[0, 1, 440]], /Track 1 has a wrong length/],
  ['middle-track-too-long.mid', [[0, 1, 440], [1, 2, 523.3], [2, 3, 659.3]], /Track 2 has a wrong length/],
  ['wrapped.rmi', [[0, 1, 440]]],
  ['song.kar', [[0, 1, 440]]],
])('%s', (name, notes, warning?) => {
  expectSong(readFileSync(new URL(`../../fixtures/midi/${name}`, import.meta.url)), notes, warning);
});

const riff = (tag, body) => [
  ...Buffer.from(tag),
  body.length,
  0,
  0,
  0,
  ...body,
  ...(body.length % 2 ? [0] : []),
];
const rmid = (...chunks) => riff('RIFF', [...Buffer.from('RMID'), ...chunks.flat()]);
const plain = [...midiFile([note(A4)])];

// biome-ignore format: a table
test.each([
  ['a tempo in another track', midiFile([[48, ...SLOW], note(A4)]), [[0, 0.75, 440]]],
  ['SMPTE time, which ignores the tempo', midiFile([atOnce(SLOW), note(A4)], { division: [256 - 25, 40] }), [[0, 0.096, 440]]],
  ['format 2', midiFile([[0, ...SLOW, ...note(A4)], note(A5)], { format: 2 }), [[0, 1, 440], [1, 1.5, 880]]],
  ['running status after a meta event', midiFile([[0, ...on(A4), 0, ...meta(1, 65), 96, A4, 0]]), ONE],
  ['running status after SysEx', midiFile([[0, ...on(A4), 0, 0xf0, 2, 1, 0xf7, 96, A4, 0]]), ONE, /SysEx/],
  ['a tempo that is too short', midiFile([[0, ...meta(0x51, 9), ...note(A4)]]), ONE, /tempos without a value/],
  ['"MTrk" in a text', midiFile([[0, ...meta(1, ...Buffer.from('MTrk\0')), ...note(A4)]]), ONE],
  ['system messages', midiFile([[...atOnce([0xf8], [0xf2, 1, 2]), ...note(A4)]]), ONE, /system messages/],
  ['a velocity of 128', midiFile([[0, 0x90, A4, 128, 96, ...off(A4)]]), ONE, /above 127/],
  ['a reset in parts', midiFile([[...atOnce(bend(999), [0xf0, 2, 0x7e, 0x7f], [0xf7, 3, 9, 1, 0xf7]), ...note(A4)]]), ONE],
  ['System Reset in an escape', midiFile([[...atOnce(bend(999), [0xf7, 1, 0xff]), ...note(A4)]]), ONE],
  ["a reset on another track's first tick", midiFile([note(A4), atOnce(bend(999), GM_ON)]), ONE],
  ['ports by name', midiFile([[0, ...meta(9, 65), ...note(A4)], atOnce(meta(9, 66), bend(999))]), ONE],
  ['a port after its controllers', midiFile([note(A4), atOnce(bend(999), meta(0x21, 1))]), ONE],
  ['drums', midiFile([note(A4), note(36, 9)]), ONE, /Channel 10 .* 1 of 2 notes/],
  ['channel 10 in an MPE zone', midiFile([[...atOnce(...rpn(6, [15])), ...note(A4, 9)]]), ONE],
  ['a missing note-off', midiFile([[0, ...on(A4), 96, ...note(A4).slice(1), 96, ...control(7, 127)]]), [...ONE, [0.5, 1, 440]], /without a note-off \(1 of 2\)/],
  ['a foreign chunk', [...header(1), ...chunk('XFIH', [1, 2, 3]), ...track(note(A4))], ONE, /"XFIH" chunk/],
  ['junk between tracks', [...header(3), ...track(note(A3)), 1, 2, 3, ...track(note(A4)), ...track(note(A5))], THREE, /Stray data \(3 of/],
  ['a long header', [...chunk('MThd', [0, 0, 0, 1, 0, 96, 0, 0]), ...track(note(A4))], ONE],
  ['bytes before the header', [...Array(128).fill(0), ...plain], ONE, /128 bytes before/],
  ['a second file behind the first', [...plain, ...midiFile([note(A5)])], ONE, /second MIDI file/],
  ['too few tracks in the header', [...header(1), ...[A3, A4, A5].flatMap((key) => track(note(key)))], THREE],
  ['too many tracks in the header', [...header(2), ...track(note(A4))], ONE, /promises 2 tracks/],
  ['no end-of-track event', [...header(1), ...chunk('MTrk', note(A4))], ONE],
  ['a cut in the second note', midiFile([[...note(A4), ...note(A5)]]).slice(0, -10), ONE, /Track 1 is cut short/],
  ['damage in one track', midiFile([[...note(A3), 255, 255, 255, 255, 255], note(A4), note(A5)]), THREE, /Track 1 is damaged/],
  ['RMID with a list on each side', rmid(riff('LIST', [1, 2, 3]), riff('data', plain), riff('LIST', [4])), ONE],
  ['RMID with instruments', rmid(riff('data', plain), riff('RIFF', [...Buffer.from('DLS ')])), ONE, /DLS/],
])('a file with %s', (_, bytes, notes, warning?) => expectSong(bytes, notes, warning));

test('every track is found, with a warning, whatever length any of them claims', () => {
  for (let wrong = 0; wrong < 3; wrong++)
    for (const error of [...Array.from({ length: 60 }, (_, k) => k - 12), 2 ** 24, -13].filter(Boolean)) {
      const tracks = [A3, A4, A5].flatMap((key, k) => track(note(key), k === wrong ? error : 0));
      expectSong(
        [...header(3), ...tracks],
        THREE,
        new RegExp(`^Track ${wrong + 1} has a wrong length[^.]*.$`),
      );
    }
});

test('drums are played if asked for', () => {
  expect(notesOf(parseMidiFile(midiFile([note(A4, 9)]), true))).toEqual(ONE);
});

test.each([
  [Buffer.from('this is only some text about MThd'), /not a MIDI file/],
  [Uint8Array.from(header(1)), /no tracks/],
  [midiFile([note(A4)]).subarray(0, 24), /no notes.*cut short/],
  [midiFile([[0, 0xff, 1, 0x8f, 0xff, 0xff, 0xff, 0x78]]), /damaged/],
  [midiFile([note(36, 9)]), /no notes outside the drum channel/],
  [midiFile([note(A4)], { division: [0, 0] }), /division of 0/],
  [midiFile([[...note(A4), 0xff, 0xff, 0xff, 0x7f, ...on(A4)]]), /6 hours/],
])('bad file %# is refused with the cause', (bytes, cause) => {
  expect(() => parseMidiFile(bytes)).toThrow(cause);
});

test('a damaged file gives a song whose notes all end, or a named error', () => {
  const sample = Uint8Array.from(
    rmid(riff('data', [...midiFile([atOnce(SLOW, GM_ON), [...note(A4), ...note(A5)]])])),
  );
  const edits = fc.array(fc.tuple(fc.nat(sample.length - 1), fc.nat(255)), { maxLength: 5 });
  fc.assert(
    fc.property(edits, fc.nat(3 * sample.length), (changes, length) => {
      const bytes = changes.reduce((file, [at, byte]) => file.with(at, byte), sample).subarray(0, length);
      try {
        return notesOf(parseMidiFile(bytes)).flat().every(Number.isFinite);
      } catch (error) {
        return error instanceof InputError;
      }
    }),
    { seed: 9, numRuns: 1000 },
  );
});

test('a written file reads the same here and in the midi-file package', () => {
  const messages = [
    { seconds: 0, bytes: [0xf0, 0x7e, 0x7f, 9, 1, 0xf7] },
    { seconds: 0, bytes: [0xc0, 5] },
    { seconds: 0.25, bytes: on(A4), port: 3 },
    { seconds: 100, bytes: off(A4), port: 3 },
  ];
  const bytes = encodeMidiFile({ messages, seconds: 101, warnings: [] });
  const { tracks, header } = library.parseMidi(bytes);
  expect(header).toEqual({ format: 1, numTracks: 3, ticksPerBeat: 960 });
  expect(tracks[1].map(({ type }) => type)).toEqual(['portPrefix', 'sysEx', 'programChange', 'endOfTrack']);
  expect(tracks[2]).toMatchObject([
    { port: 3 },
    { type: 'noteOn', noteNumber: A4, deltaTime: 480 },
    { type: 'noteOff', deltaTime: 191_520 },
    { type: 'endOfTrack', deltaTime: 1920 },
  ]);
  expectSong(bytes, [[0.25, 100, 440]]);
});
