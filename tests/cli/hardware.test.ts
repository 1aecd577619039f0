import { expect, test } from 'vitest';
import { sandbox } from '../support/cli.ts';

test('fcw reads typed quantities, and goes both ways', () => {
  const { succeed, fail } = sandbox();
  expect(succeed('fcw --frequency 48MHz --clock 500MHz -N 32')).toMatch(
    /412316860 = 0x189374BC[\s\S]*0\.116 Hz[\s\S]*68\.72 Gbit/,
  );
  expect(JSON.parse(succeed('fcw --fcw 0x4000 --clock 1MHz --resolution 20 --json'))).toMatchObject({
    accumulatorBits: 16,
    frequency: 250_000,
  });
  expect(fail('fcw --frequency 300MHz --clock 500MHz')).toMatch(/alias to 200000000 Hz/);
});

test("a design's nco drops into a job file", () => {
  const { succeed, write } = sandbox();
  const { designs } = JSON.parse(
    succeed('design --sfdr 70 --resolution 0.05 --clock 8k --points 4096 --json'),
  );
  const { nco, worstFcw } = designs.find(({ technique }) => technique === 'feedforward');
  write('job.json', JSON.stringify({ samples: 4096, nco, events: [{ at: 0, fcw: worstFcw }] }));
  succeed('render job.json -o out.csv');
  expect(JSON.parse(succeed('analyze out.csv --json')).sfdr).toBeGreaterThanOrEqual(70);
});

test("ad9837's words for a tone are a file that it renders", () => {
  const { succeed, fail, write, read, list } = sandbox();
  write('words.txt', succeed('ad9837 --frequency 4MHz --clock 16MHz --phase 90deg'));
  expect(succeed('ad9837 words.txt --clock 16MHz --samples 5 -o out.csv')).toMatch(/sine at 4 MHz/);
  expect(String(read('out.csv'))).toBe('code\n1023\n511\n0\n512\n1023\n');
  expect(JSON.parse(succeed('ad9837 words.txt --json')).words).toEqual([
    0x2100, 0x4000, 0x5000, 0xc400, 0x2000,
  ]);
  write('bad.txt', '2100\nzz');
  expect(fail('ad9837 bad.txt -o bad.csv')).toMatch(/bad\.txt: line 2/);
  expect(fail('ad9837 --frequency 400 --phase 90')).toMatch(/write 90deg/);
  expect(list()).not.toContain('bad.csv');
});

test('export writes .coe and .mif as their tools define them', () => {
  const { succeed, fail, read } = sandbox();
  // 511 · sin 45° is 361.3, or 0x169.
  succeed('export -B 3 -L 10 -o rom.coe');
  expect(String(read('rom.coe')).replace(/^;.*|\s/g, '')).toBe(
    'memory_initialization_radix=16;memory_initialization_vector=000,169,1FF,169,000,297,201,297;',
  );
  expect(JSON.parse(succeed('export -B 3 -L 10 --storage quarter -o rom.mif --json'))).toMatchObject({
    entries: 3,
    tableBits: 30,
  });
  expect(String(read('rom.mif')).replace(/^--.*|\s/g, '')).toBe(
    'WIDTH=10;DEPTH=3;ADDRESS_RADIX=HEX;DATA_RADIX=HEX;CONTENTBEGIN0:000;1:169;2:1FF;END;',
  );
  expect(fail('export --name x*/y -o rom.h')).toMatch(/C identifier/);
});
