import { expect, test } from 'vitest';
import { sandbox } from '../support/cli.ts';
import { tool } from '../support/tools.ts';

const WORDS = [0x2100, 0x50c7, 0x4000, 0xc000, 0x0002, 0x0000];
const DECODER = 'spi:clk=SCLK:mosi=SDATA:cs=FSYNC:cpol=1';

/** The chip's pins: SCLK idles high, data counts at its fall, and FSYNC frames each word. */
function bus() {
  const rows = WORDS.flatMap((word) => [
    '1,0,1,1',
    '1,0,0,1',
    ...[...word.toString(2).padStart(16, '0')].flatMap((bit) => [`1,${bit},0,1`, `0,${bit},0,1`]),
    '1,0,0,1',
    '1,0,1,1',
  ]);
  return ['SCLK,SDATA,FSYNC,IDLE', ...rows, '1,0,1,1\n'].join('\n');
}

test.each([
  '',
  ':wordsize=16',
  ':miso=IDLE',
  ':miso=IDLE:wordsize=16 --protocol-decoder-samplenum',
  ' -A spi=mosi-data',
  ':wordsize=16 -A spi=mosi-data',
  ' -A spi=mosi-transfer --protocol-decoder-samplenum',
  ':miso=IDLE -A spi=miso-data:mosi-data --protocol-decoder-samplenum',
])(`the words come back from sigrok-cli -P ${DECODER}%s`, (options) => {
  const { write, succeed, folder } = sandbox();
  write('bus.csv', bus());
  const decoded = tool('sigrok-cli', `-I csv:samplerate=1000000 -i bus.csv -P ${DECODER}${options}`, {
    cwd: folder,
  });
  expect(JSON.parse(succeed('ad9837 - --json', { input: decoded.stdout })).words).toEqual(WORDS);
});

test("sigrok's raw channels are refused", () => {
  const { write, fail, folder } = sandbox();
  write('bus.csv', bus());
  const { stdout } = tool('sigrok-cli', '-I csv:samplerate=1000000 -i bus.csv -O csv', { cwd: folder });
  expect(fail('ad9837 -', { input: stdout })).toMatch(/raw channels/);
});
