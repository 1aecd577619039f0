import { expect, test } from 'vitest';
import { sandbox } from '../support/cli.ts';

const REFERENCE = '--frequency 1728 -N 24 -B 8 --output iq';

test.each(['out.wav', 'out.csv'])('analyze finds the reference figures in %s', (file) => {
  const box = sandbox();
  box.succeed(`tone ${REFERENCE} -o ${file}`);
  const { frequency, sfdr, sinad, spurs } = JSON.parse(
    box.succeed(`analyze ${file} --iq --clock 48k --json`),
  );
  expect([frequency, sfdr, sinad].map((x) => x.toFixed(1))).toEqual(['1728.0', '48.1', '43.0']);
  expect(spurs[0].frequency / 48000).toBeCloseTo(-0.18, 3);
  expect(box.succeed(`analyze ${file} --iq`)).toMatch(/SFDR +48\.1/);
});

test('spurs predicts them at (1 ± 2^B)·f, 1/255 and 1/257 of the carrier', () => {
  const { spurs } = JSON.parse(sandbox().succeed(`spurs ${REFERENCE} --json`));
  const rounded = spurs
    .slice(0, 2)
    .map(({ frequency, level }) => [(frequency / 48000).toFixed(3), Math.round(10 ** (-level / 20))]);
  expect(rounded).toEqual([
    ['-0.180', 255],
    ['0.252', 257],
  ]);
});

test('analyze names a file that it cannot read', () => {
  const box = sandbox();
  box.write('notes.wav', 'not audio');
  expect(box.fail('analyze notes.wav')).toMatch(/notes.wav: it is neither/);
});
