import { test } from 'vitest';
import { dropFiles, usePage } from '../support/page.ts';

const open = usePage();

test('a take that was written by hand plays at its pitch', async () => {
  const { page, hears } = await open({ hash: '#workspace=bench&v=1' });
  const events = [{ at: 0, do: 'start', id: 1, cycles: 660 / 48000 }];
  const take = { kind: 'take', version: 1, clock: 48000, samples: 60 * 48000, start: {}, events };
  await dropFiles(page, { 'take.json': Buffer.from(JSON.stringify(take)) });
  await hears('frequency', 660);
});
