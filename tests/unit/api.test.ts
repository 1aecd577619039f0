import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packageReports } from '../../scripts/api-report.ts';

const reports = packageReports();

test.each(Object.keys(reports))('%s shows the public types as they are; `npm run api` renews it', (path) => {
  expect(reports[path]).toBe(readFileSync(path, 'utf8'));
});

test('the reports resolve mapped types, follow unexported ones, and leave out comments and internals', () => {
  const text = Object.values(reports).join('');
  expect(text).toMatch(/^export type NcoSettings = \{\n {2}accumulatorBits: number;$/m);
  expect(text).toMatch(/^type ChipStep = \{$/m);
  expect(text).toMatch(/^ {2}protected sampleAt\(/m);
  expect(text).not.toMatch(/\/\*|outlet|ProcessorClient/);
});
