import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { truncateSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CLI, sandbox } from '../support/cli.ts';
import { wavFile } from '../support/signals.ts';

test('a job of a million events, in reverse order, renders', () => {
  const { succeed, write, read } = sandbox();
  const events = Array.from({ length: 1e6 }, (_, at) => ({ at, acw: at % 65536 })).reverse();
  write('job.json', JSON.stringify({ samples: 1e6, output: 'cos', events }));
  succeed('render job.json -o out.wav');
  const wav = read('out.wav');
  expect(
    events.find(({ at, acw }) => wav.readInt16LE(44 + 2 * at) !== Math.round((32767 * acw) / 65536)),
  ).toBeUndefined();
});

test.each([
  ['render big -o out.wav', 256],
  ['midi big -o out.wav', 8],
  ['ad9837 big', 16],
])('"%s" is refused past %i MiB', (args, limit) => {
  const { fail, write, path } = sandbox();
  write('big', '');
  truncateSync(path('big'), limit * 2 ** 20 + 1);
  expect(fail(args)).toMatch(new RegExp(`big: too large: .* ${limit} MiB`));
});

test('headers that claim absurd sizes are not believed', () => {
  const { fail, run, write } = sandbox();
  const patched = (offset, hex) =>
    Buffer.from(wavFile(Array(100).fill(0))).fill(hex, offset, offset + hex.length / 2, 'hex');
  write('channels.wav', patched(22, 'ffff'));
  expect(fail('analyze channels.wav')).toMatch(/claims 65535 channels/);
  write('chunk.wav', patched(40, 'f0ffffff'));
  expect(fail('analyze chunk.wav')).toMatch(/no "data" chunk/);
  write('data.wav', patched(52, 'f0ffffff'));
  expect(run('analyze data.wav').stderr).toMatch(/cut short: it holds 111 of the 2147483640 samples/);
  write('song.mid', Buffer.from('4d546864000000060001ffff00604d54726bfffffff000', 'hex'));
  expect(fail('midi song.mid -o out.wav')).toMatch(/cut short/);
  write('job.json', '{"samples": 1e15}');
  expect(fail('render job.json -o out.csv')).toMatch(/samples must be/);
});

test('a write that runs out of room leaves the old file and nothing else', () => {
  const { folder, write, read, list } = sandbox();
  write('out.wav', 'old');
  const command = ['-c', 'ulimit -f 16; exec "$0" "$1" tone -f 440 -o out.wav', process.execPath, CLI];
  const { status, stderr } = spawnSync('sh', command, { cwd: folder, encoding: 'utf8' });
  expect([status, stderr]).toEqual([1, 'error: cannot write out.wav: file too large\n']);
  expect([list(), String(read('out.wav'))]).toEqual([['out.wav'], 'old']);
});

test('a closed pipe ends the render without a word', async () => {
  const child = spawn(process.execPath, [CLI, ...'tone -f 440 --seconds 10h -o - --format csv'.split(' ')]);
  const errors = child.stderr.toArray();
  await once(child.stdout, 'data');
  child.stdout.destroy();
  expect([(await once(child, 'exit'))[0], await errors]).toEqual([141, []]);
});

test('Ctrl-C leaves the old file and nothing else', async () => {
  const box = sandbox();
  box.write('out.csv', 'old');
  const child = spawn(process.execPath, [CLI, ...'tone -f 440 --seconds 10h -o out.csv'.split(' ')], {
    cwd: box.folder,
  });
  await expect.poll(() => box.list().length, { timeout: 20_000 }).toBe(2);
  child.kill('SIGINT');
  expect((await once(child, 'exit'))[0]).toBe(130);
  expect(box.list()).toEqual(['out.csv']);
  expect(String(box.read('out.csv'))).toBe('old');
});
