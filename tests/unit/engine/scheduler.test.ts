import { expect, test } from 'vitest';
import { Scheduler, stepwise } from '../../../src/engine/scheduler.ts';

/** A scheduler at 1 kHz, and a sequence for it with an event every `gap` samples. */
function setUp(gap, count = Infinity) {
  const device = { clock: 1000, latency: 10, rendering: true, sample: 0, now: () => device.sample };
  const sent = [];
  function* steps() {
    for (let k = 0; k < count; k++) {
      yield k * gap;
      sent.push(k * gap);
    }
  }
  return { device, sent, scheduler: new Scheduler(device), sequence: stepwise(steps()) };
}

test('each event is sent once, as soon as it comes within the look-ahead, and none after a cancel', () => {
  const { device, sent, scheduler, sequence } = setUp(500);
  scheduler.start('take', sequence);
  expect(sent).toEqual([0, 500, 1000]);
  device.sample = 490;
  scheduler.advance();
  expect(sent.length).toBe(3);
  device.sample = 491;
  scheduler.advance();
  expect(sent).toEqual([0, 500, 1000, 1500]);
  scheduler.cancel('take');
  device.sample = 9000;
  scheduler.advance();
  expect(sent.length).toBe(4);
});

test('a dense sequence is spread over several reports, and loses nothing', () => {
  const { sent, scheduler, sequence } = setUp(0, 50_000);
  scheduler.start('chip', sequence);
  expect(sent.length).toBeLessThan(50_000);
  scheduler.advance();
  expect(sent.length).toBe(50_000);
});
