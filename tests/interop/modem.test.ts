import { describe, expect, test } from 'vitest';
import { prose } from '../support/air.ts';
import { sandbox } from '../support/cli.ts';
import { tool } from '../support/tools.ts';

const UNICODE = `${prose(400)} Grüße, 世界\n`;
const BAUDOT = 'THE QUICK BROWN FOX JUMPS OVER 1 2 LAZY DOGS: 3456 7890\n-$\',!("/)#?&.; END\n';

describe.each([44100, 48000])('minimodem at %i Hz', (clock) => {
  const modes = [
    ['bell103', '300', UNICODE],
    ['bell202', '1200', UNICODE],
    ['rtty', 'rtty', BAUDOT],
  ];

  test.each(modes)('decodes our %s', (mode, theirs, text) => {
    const { succeed, path } = sandbox();
    succeed(`send --mode ${mode} --clock ${clock} -o ours.wav`, { input: text });
    expect(tool('minimodem', ['--rx', '--quiet', '--file', path('ours.wav'), theirs]).stdout).toBe(text);
  });

  test.each(modes)('sends %s that we decode', (mode, theirs, text) => {
    const { succeed, path } = sandbox();
    tool('minimodem', ['--tx', '--samplerate', `${clock}`, '--file', path('theirs.wav'), theirs], {
      input: text,
    });
    expect(succeed(`receive --mode ${mode} theirs.wav`)).toBe(text);
  });
});

test.each(['SOS', 'PACK MY BOX WITH FIVE DOZEN LIQUOR JUGS 0123456789 .,?/=+-:@'])(
  'multimon-ng reads %s in our morse',
  (text) => {
    const { succeed, folder } = sandbox();
    succeed(['send', '--mode', 'morse', '--text', text, '-o', 'morse.wav']);
    expect(tool('multimon-ng', '-q -m -r -t wav -a MORSE_CW morse.wav', { cwd: folder }).stdout.trim()).toBe(
      text,
    );
  },
);

test.each([12, 16, 24, 32])('sox reads the very samples of our WAV with L = %i', (bits) => {
  const { succeed, folder, read } = sandbox();
  for (const name of ['a.wav', 'a.csv'])
    succeed(`send --mode 16qam --text hi -L ${bits} --output iq -o ${name}`);
  expect(tool('sox', 'a.wav -t s32 -L a.raw', { cwd: folder }).stderr).toBe('');
  const raw = read('a.raw');
  const samples = Array.from({ length: raw.length / 4 }, (_, n) => raw.readInt32LE(4 * n) >> (32 - bits));
  expect(samples).toEqual(String(read('a.csv')).trim().split(/[\n,]/).slice(2).map(Number));
});

test.each(['fsk', '8fsk --hop', 'qpsk', '16qam', '16qam --hop', '4ask', 'bell202'])(
  '%s survives sox: another rate, a delay, inversion, a low level and a fast clock',
  (mode) => {
    const { succeed, folder } = sandbox();
    succeed(`send --mode ${mode} -o sent.wav`, { input: UNICODE });
    tool('sox', '-R sent.wav -r 44100 heard.wav vol -0.05 pad 0.317 0.2 speed 1.0002', { cwd: folder });
    expect(succeed(`receive --mode ${mode} heard.wav`)).toBe(UNICODE);
  },
);
