import { expect, test } from 'vitest';
import { printable } from '../../../src/base/text.ts';

test('received text can neither work a terminal nor reverse what follows it', () => {
  expect(printable('a\u001b[2J\u009b\u202eb\tשלום\r\n')).toBe('a\uFFFD[2J\uFFFD\uFFFDb\tשלום\n');
});
