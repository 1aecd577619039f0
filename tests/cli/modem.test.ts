import { expect, test } from 'vitest';
import { sandbox } from '../support/cli.ts';

test('text from standard input comes back byte for byte', () => {
  const { succeed } = sandbox();
  const text = 'línea uno\r\n\u001b[31m第二行 🎛️\n';
  succeed('send --mode 4fsk --channels 3k,1k,5k -o a.wav', { input: text });
  expect(succeed('receive --mode 4fsk --channels 3k,1k,5k a.wav')).toBe(text);
  succeed('send --mode fsk --hop --seed 9 --text hi -o b.wav');
  expect(JSON.parse(succeed('receive --json --mode fsk --seed 9 --hop b.wav'))).toMatchObject({
    text: 'hi',
    messages: [{ text: 'hi', at: expect.closeTo(0, -2), status: 'intact' }],
  });
});

test.each([
  'send --mode 16qam --text hello --dither uniform -B 9',
  'send --mode morse --wpm 30 --text e',
  'sweep --from 100 --to 9k --seconds 0.2 --log --output iq',
])('the job file of "%s" renders the same samples', (command) => {
  const { succeed, read } = sandbox();
  succeed(`${command} -o direct.wav`);
  succeed(`${command} -o job.json`);
  succeed('render job.json -o rendered.wav');
  expect(read('rendered.wav').equals(read('direct.wav'))).toBe(true);
});

test('a file with no signal says so, and one that is cut short gives what it has', () => {
  const { succeed, fail, run, read, write } = sandbox();
  succeed('tone --frequency 1800 -o tone.wav');
  expect(fail('receive --mode bpsk tone.wav')).toMatch(/tone\.wav: no signal found/);
  succeed('send --mode bpsk --text abcdefghijklmnopqrstuvwxyz -o whole.wav');
  write('cut.wav', read('whole.wav').subarray(0, 64_000));
  const { stdout, stderr } = run('receive --mode bpsk cut.wav');
  expect(stdout).toMatch(/^abcdefghijkl[m-p]*$/);
  expect(stderr).toMatch(/cut short[\s\S]*breaks off/);
});

test('bad input is refused with its cause, and leaves no file', () => {
  const { fail, list } = sandbox();
  expect(fail('send --mode fsk --carrier 30k --text a -o a.wav')).toMatch(/passes clock\/2/);
  expect(fail('send --mode fsk -o a.wav', { input: '' })).toMatch(/text is empty/);
  expect(fail('send --mode fsk -o a.wav', { input: Buffer.from('café', 'latin1') })).toMatch(
    /not text in UTF-8/,
  );
  expect(fail('send --mode fsk -o a.wav', { input: 'a'.repeat(2 ** 20 + 1) })).toMatch(
    /limit for a text is 1 MiB/,
  );
  expect(fail('send --mode fsk --channels 1k,fast --text a -o a.wav')).toMatch(/--channels "fast"/);
  expect(fail('sweep --from 0 --log -o a.wav')).toMatch(/cannot reach 0 Hz/);
  expect(list()).toEqual([]);
});
