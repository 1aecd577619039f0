import { expect, test } from 'vitest';
import { sandbox } from '../support/cli.ts';

test('compare exits with 0 if equal, and otherwise with 1 and the first difference', () => {
  const { write, read, succeed, run, fail } = sandbox();
  write(
    'job.json',
    JSON.stringify({ samples: 20_000, nco: { amplitudeBits: 12 }, events: [{ at: 0, fcw: 159_343_287 }] }),
  );
  succeed('render job.json -o out.wav');
  expect(succeed('compare job.json -', { input: read('out.wav') })).toMatch(/^equal +20000 samples/);

  const wav = read('out.wav');
  const codes = Array.from({ length: 20_000 }, (_, n) => wav.readInt16LE(44 + 2 * n) >> 4);
  const dump = codes.with(9000, codes[9000] + 3).map((code) => (code & 0xfff).toString(16).padStart(3, '0'));
  write('dump.hex', ['000', '000', ...dump].join('\n'));
  const { status, stdout } = run('compare job.json dump.hex --align --json');
  const first = { index: 9000, expected: codes[9000], actual: codes[9000] + 3 };
  expect([status, JSON.parse(stdout)]).toMatchObject([
    1,
    { equal: false, delay: 2, count: 1, largestError: 3, first },
  ]);
  expect(run('compare job.json dump.hex').stdout).toMatch(/likely cause +Actual has a delay of 2 samples/);
  succeed('compare job.json dump.hex --align --tolerance 3');
  write('bad.json', '{"samples": -1}');
  expect(fail('compare out.wav bad.json')).toMatch(/^error: bad.json: samples must be/);
});
