import { statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sandbox } from '../support/cli.ts';

test('an hour renders in under 150 MB, and is measured in under 150 MB', () => {
  const { run, write, path } = sandbox();
  write(
    'peak.cjs',
    "process.on('exit', () => console.error('peak', process.resourceUsage().maxRSS * 1024));",
  );
  const env = { ...process.env, NODE_OPTIONS: '--require ./peak.cjs' };
  const runs = ['tone -f 997 --seconds 1h -o hour.wav', 'analyze hour.wav --json'].map((args) =>
    run(args, { env }),
  );
  expect(statSync(path('hour.wav')).size).toBe(44 + 2 * 3600 * 48000);
  expect(JSON.parse(runs[1].stdout)).toMatchObject({
    frequency: expect.closeTo(997, 2),
    stretch: { start: 0, length: 3600 * 48000 },
  });
  for (const { stderr } of runs) expect(Number(/peak (\d+)/.exec(stderr)[1])).toBeLessThan(150e6);
}, 300_000);
