// Each program runs in a process of its own, which has no globals and must end by itself.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

function run(program) {
  const options = { cwd: new URL('../..', import.meta.url), encoding: 'utf8', timeout: 60_000 };
  return spawnSync(process.execPath, ['--input-type=module', '--eval', program], options);
}

const IMPORTS = `
  import * as webAudio from 'node-web-audio-api';
  import { PhasewheelNode } from 'phasewheel/audio';`;

test.for(['', 'node.dispose();'])('a render needs no globals, and the process ends after %j', (ending) => {
  const { status, stdout, stderr } = run(`${IMPORTS}
    const context = new webAudio.OfflineAudioContext(1, 4, 48000);
    const node = new PhasewheelNode(context);
    node.connect(context.destination);
    node.tap(() => {});
    node.write({ fcw: 2 ** 30 });
    const buffer = await context.startRendering();
    ${ending}
    console.log(buffer.getChannelData(0).map((x) => x * 32768).join());`);
  expect({ status, stdout, stderr }).toEqual({ status: 0, stdout: '0,32767,0,-32767\n', stderr: '' });
});

test('a context from elsewhere is told what Node needs', () => {
  const { status, stderr } = run(`
    import { PhasewheelNode } from 'phasewheel/audio';
    new PhasewheelNode(Object.assign(new EventTarget(), { createGain() {} }));`);
  expect(stderr).toMatch(/Install node-web-audio-api, and make its classes global/);
  expect(status).toBe(1);
});

test('a Tone source that cannot load says what it lacks, though no one awaits it', () => {
  const { status, stderr } = run(`${IMPORTS}
    Object.assign(globalThis, webAudio, { window: globalThis });
    const Tone = await import('tone');
    const { PhasewheelOscillator } = await import('phasewheel/tone');
    await Tone.Offline(() => new PhasewheelOscillator().toDestination().start(0), 0.01, 1, 48000);`);
  expect(stderr).toMatch(/Tone\.js needs these globals before it is imported/);
  expect(status).toBe(1);
});

test("the manual's program for Tone runs", () => {
  const manual = readFileSync(new URL('../../docs/web-audio.md', import.meta.url), 'utf8');
  const { status, stdout } = run(/^```js file=tone-in-node\.mjs\n(.*?)^```/ms.exec(manual)[1]);
  expect(stdout).toMatch(/^32767$/m);
  expect(status).toBe(0);
});
