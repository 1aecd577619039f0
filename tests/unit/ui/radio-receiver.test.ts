import { expect, test } from 'vitest';
import { modulate, render } from '../../../src/index.ts';
import { noiseForEbN0 } from '../../../src/modulation/channel.ts';
import { planModem } from '../../../src/modulation/modem.ts';
import { fittingCarrier, snapped } from '../../../src/ui/radio/band.ts';
import { LiveReceiver } from '../../../src/ui/radio/live-receiver.ts';
import { Reception } from '../../../src/ui/radio/reception.ts';

const CLOCK = 16_000;
const TEXT = 'Thirty-two bytes, across a room.';
const bytesOf = (text) => ({ bytes: [...new TextEncoder().encode(text)] });
const LOCK = { found: 'qpsk', tuned: planModem({}, CLOCK) };

/** What the page makes of a stream in blocks of 20 ms, and three seconds of silence after it. */
function listen(modem, samples, impairments) {
  const reception = new Reception();
  let receiver;
  for (let start = 0; start < samples.length + 3 * CLOCK; start += 320) {
    const channels = [new Float32Array(320).map((_, n) => samples[start + n] ?? 0)];
    const block = { start, channels, impairments, expected: start < samples.length };
    receiver ??= new LiveReceiver(modem, block, (event) => reception.onEvents([event]));
    receiver.add(block);
  }
  return reception.state;
}

test.each([
  ['qpsk', 0, true],
  ['qpsk', 0.6, false],
  ['room', 0.6, true],
])('%s through a room of %d s arrives: %s', (mode, room, arrives) => {
  const modem = planModem({ mode }, CLOCK);
  const samples = Array.from(render(modulate(TEXT, { mode, clock: CLOCK }))[0], (sample) => sample / 32768);
  const { state, messages } = listen(modem, samples, { noise: noiseForEbN0(modem, 25), offset: 3, room });
  if (arrives) expect([state, messages]).toEqual(['intact', [{ text: TEXT, verdict: 'intact' }]]);
  else expect(['missed', 'damaged', 'cut']).toContain(state);
});

test('when nothing decodes, it names the tone that it hears', () => {
  const tone = Array.from({ length: 6 * CLOCK }, (_, n) => Math.sin((2 * Math.PI * 1234 * n) / CLOCK));
  expect(listen(planModem({}, CLOCK), tone)).toMatchObject({
    state: 'missed',
    missed: expect.stringMatching(/strongest tones? (is|are) at 123\d Hz/),
  });
});

test('each message keeps its own verdict, and a file is as good as its worst', () => {
  const reception = new Reception();
  const message = (text, ending, doubtful = false) => [LOCK, bytesOf(text), { ending, doubtful }];
  reception.onFile([
    ...message('ba\x1bd', 'damaged'),
    ...message('E', 'unchecked', true),
    ...message('good', 'intact'),
  ]);
  expect(reception.state.state).toBe('damaged');
  reception.onEvents([LOCK, bytesOf('half')]);
  reception.restart();
  expect(reception.state.messages).toEqual([
    { text: 'ba\uFFFDd', verdict: 'damaged' },
    { text: 'E', verdict: 'doubtful' },
    { text: 'good', verdict: 'intact' },
    { text: 'half', verdict: 'cut' },
  ]);
});

test('a click tunes to the middle of two tones, and never past the ends of the band', () => {
  const rtty = planModem({ mode: 'rtty' }, CLOCK);
  const powerAt = (frequency) => ([2125, 2295].some((tone) => Math.abs(frequency - tone) < 20) ? 1 : 0.001);
  expect([2120, 2210, 2300, 900].map((click) => snapped(rtty, click, powerAt))).toEqual([
    2205, 2210, 2215, 900,
  ]);
  const room = planModem({ mode: 'room' }, CLOCK);
  expect([500, 4000.4, 7000].map((click) => fittingCarrier(room, click))).toEqual([3200, 4000, 4800]);
});
