import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import {
  analyze,
  compare,
  InputError,
  measure,
  parseJob,
  predictImages,
  predictSpurs,
} from '../../../src/index.ts';

const clock = 1000;
const tone = Array.from({ length: 256 }, (_, n) =>
  Math.round(1000 * Math.sin((2 * Math.PI * 123 * n) / clock)),
);
const bytes = new TextEncoder().encode(tone.join('\n'));

test.each([
  [measure, [], 'channels must be [samples], or [i, q] of equal length'],
  [measure, [[tone, null], { clock }], 'channels must be'],
  [measure, [[tone, tone, tone], { clock }], 'channels must be'],
  [measure, [['text'], { clock }], 'channels must be'],
  [measure, [[tone], null], 'options must be an object, not null'],
  [measure, [[tone, tone.with(9, null)], { clock }], 'channels[1][9] must be a number, not null'],
  [measure, [[new BigInt64Array(64)], { clock }], 'channels[0][0] must be a number, not the BigInt 0n'],
  [measure, [[{ length: 1e12 }], { clock }], 'channels[0][0] must be a number, not undefined'],
  [analyze, [5], 'file must be a Uint8Array, a string or {bytes: Uint8Array}, not 5'],
  [analyze, [{ bytes, metadata: 5 }], 'file.metadata must be a Uint8Array'],
  [analyze, [{ bytes, name: null }], "the file's name must be a string, not null"],
  [analyze, [{ bytes, name: Symbol() }, { raw: 's16' }], "the file's name must be a string, not Symbol()"],
  [compare, [[tone], { bytes: null }], 'actual must be a Uint8Array'],
  [compare, [{ bytes, name: 5 }, [tone]], "expected: the file's name must be a string, not 5"],
  [compare, [[{ length: -1 }], [tone]], 'expected: channels must be'],
  [compare, [[tone], [tone.with(3, 'x')]], 'actual: channels[0][3] must be a number, not "x"'],
  [compare, [[tone], [{ length: 1e12 }]], 'actual: channels[0][0] must be a number, not undefined'],
  [predictSpurs, [], 'options must be an object, not undefined'],
  [predictImages, [null], 'options must be an object, not null'],
  [parseJob, [], 'file must be a string or a Uint8Array, not undefined'],
  [parseJob, [{ samples: 1 }], 'file must be a string or a Uint8Array, not an object'],
])('a bad argument is named, case %#', (call, args, message) => {
  expect(() => call(...args)).toThrow(InputError);
  expect(() => call(...args)).toThrow(message);
});

test('loose arguments that have one meaning are read', () => {
  expect(measure([tone.map(String)], { clock, start: null, other: 1 }).frequency).toBeCloseTo(123, 2);
  expect(measure([[...tone, null]], { clock, length: 256 }).frequency).toBeCloseTo(123, 2);
  expect(analyze({ bytes: readFileSync('tests/fixtures/captures/close-spur.wav'), name: null }).status).toBe(
    'ok',
  );
  expect(parseJob(new Int8Array(Buffer.from('{"samples": 3}'))).samples).toBe(3);
});

test('a NaN under test is a difference, not a bad argument', () => {
  expect(compare([tone], [tone.with(9, Number.NaN)])).toMatchObject({
    equal: false,
    count: 1,
    first: { index: 9 },
  });
});
