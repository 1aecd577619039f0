import { expect, test } from 'vitest';
import { demodulate } from '../../../src/index.ts';
import { noiseForEbN0 } from '../../../src/modulation/channel.ts';
import { carrierOf } from '../../../src/modulation/modem.ts';
import { MIX_FULL_SCALE } from '../../../src/render/mixer/full-scale.ts';
import { LiveReceiver } from '../../../src/ui/radio/live-receiver.ts';
import { Reception } from '../../../src/ui/radio/reception.ts';
import { ALL, CHECKED, PACKET, prose } from '../../support/air.ts';
import { offlineEngine } from '../../support/engine.ts';

const CLOCK = 48000;

/** Plays until the modem has finished, and reads it all as a receiver with these options would. */
async function received({ engine, play }, options) {
  const heard = [];
  while (engine.sources.current === 'modem') heard.push(...(await play(8960))[0]);
  return demodulate(heard, { clock: CLOCK, ...options });
}

test.each([
  [{ modemMode: '16qam', modemShape: true }, { carrier: 1728 }],
  [
    { modemMode: 'rtty', modemReverse: true },
    { carrier: 1500, reverse: true },
  ],
  [{ modemMode: 'room', hop: true, hopChannels: [1000, 2000] }, { carrier: 3875 }],
  [{ modemMode: 'qpsk', keying: 'ask', modemFollows: false, modemCarrier: 3000 }, { carrier: 3000 }],
])('what is sent with %j is received', async (settings, { carrier, ...found }) => {
  const rig = offlineEngine(settings);
  rig.engine.transmitter.send('CQ DX');
  const [message] = await received(rig, { mode: settings.modemMode });
  expect(message).toMatchObject({ text: 'CQ DX', found });
  expect(Math.abs(message.found.carrier - carrier)).toBeLessThan(10);
});

test('the carrier follows a note in the modes that have one to give, and not for a signal from elsewhere', async () => {
  const { engine, settings, midi, play } = offlineEngine();
  midi(0x90, 81, 100);
  await play(128);
  const carrierIn = (modemMode) => {
    settings.set({ modemMode });
    return carrierOf(engine.modem.plan.state.modem);
  };
  expect(['rtty', 'bell103', 'room', 'morse', 'qpsk'].map(carrierIn)).toEqual([1500, 1170, 3875, 880, 880]);
  expect(engine.modem.asked({ elsewhere: true }).carrier).toBe(0);
});

test('text typed during a message follows it, in one more message', async () => {
  const rig = offlineEngine();
  for (const text of ['first ', 'a', 'b', 'c']) rig.engine.transmitter.send(text);
  const messages = await received(rig, { mode: 'qpsk' });
  expect(messages.map(({ text, status }) => [text, status])).toEqual([
    ['first ', 'intact'],
    ['abc', 'intact'],
  ]);
});

test.each([
  ['early', 20_000],
  ['when the next text is queued already', 30_000],
])('Hop starts a packet again, hopping, and loses no text: %s', async (_, samples) => {
  const rig = offlineEngine();
  const { engine, play } = rig;
  engine.transmitter.send(prose(20));
  engine.transmitter.send('more');
  await play(samples);
  engine.keyer.setHop(true);
  const messages = await received(rig, { mode: 'qpsk', hop: true });
  expect(messages.map(({ text, status }) => [text, status])).toEqual([[`${prose(20)}more`, 'intact']]);
});

test("another mode ends a message, and a receiver's own switch leaves it alone", async () => {
  const { engine, settings, play } = offlineEngine({ modemMode: 'rtty' });
  engine.transmitter.send('RYRYRY');
  await play(24_000);
  settings.set({ modemUnshift: false });
  expect(engine.transmitter.activity.state.aborts).toBe(0);
  settings.set({ modemMode: 'fsk' });
  expect([engine.sources.current, engine.transmitter.activity.state.aborts]).toEqual(['off', 1]);
});

test('a repeat that no longer fits stops and says why, and a refused text leaves the tone sounding', async () => {
  const { engine, settings, notices, play } = offlineEngine({ modemMode: 'rtty' });
  engine.tone.play();
  expect(() => engine.transmitter.send('é')).toThrow(/"é" at character 1/);
  expect(engine.sources.current).toBe('tone');
  engine.transmitter.repeat('E');
  await play(96_000);
  expect(engine.sources.current).toBe('modem');
  settings.set({ modemCarrier: 40_000 });
  expect([engine.sources.current, ...notices]).toEqual(['off', expect.stringMatching(/passes clock\/2/)]);
});

test('symbols stay on their samples while no report arrives', async () => {
  const { engine, play } = offlineEngine({ modemShape: true });
  engine.transmitter.send(prose(100));
  await play(4096);
  const [heard] = await play(120_000, { stalled: true });
  expect(demodulate(heard, { mode: 'qpsk', clock: CLOCK })).toMatchObject([
    { text: prose(100), status: 'intact' },
  ]);
});

/** Sends a text, and reads it as Radio's loop does: through the channel, knowing the sender. */
async function looped({ engine, settings, play }, text) {
  const { channelEbN0, channelOffset: offset } = settings.state;
  const modem = { ...engine.modem.plan.state.modem, given: { carrier: true, shift: true, baud: true } };
  const impairments = { noise: MIX_FULL_SCALE * noiseForEbN0(modem, channelEbN0), offset, room: 0 };
  const events = [];
  let receiver;
  const stop = engine.monitor.reports.listen(({ start, played }) => {
    const block = { start, channels: [played[0]], impairments, expected: false };
    receiver ??= new LiveReceiver(modem, block, (event) => events.push(event));
    receiver.add(block);
  });
  engine.transmitter.send(text);
  while (engine.sources.current === 'modem') await play(engine.clock / 10);
  await play(engine.clock / 10);
  stop();
  receiver.finish();
  const reception = new Reception();
  reception.onEvents(events);
  return reception.state;
}

/** What may have sounded last: tones and notes from below hearing to clock/2. */
const BEFORE = [
  { cycles: 0.036 },
  { key: 24 },
  { cycles: 0.49 },
  { key: 60 },
  { cycles: 0 },
  { key: 105 },
  { key: 52 },
];
const PLANS = [...ALL.map((mode) => [mode, false]), ...[...PACKET, 'room'].map((mode) => [mode, true])];

// Every mode is tried at the clocks that crowd it. The others, which cost more, share the modes among them.
test.each([
  [8000, PLANS],
  [11_025, PLANS],
  [16_000, PLANS],
  ...[22_050, 44_100, 96_000, 192_000].map((clock, k) => [clock, PLANS.filter((_, n) => n % 4 === k)]),
])('at a clock of %i Hz, the modes send with the defaults and are read back', async (clock, plans) => {
  const rig = offlineEngine({ workspace: 'radio' }, clock);
  for (const [k, [modemMode, hop]] of plans.entries()) {
    const { key, cycles = 0.036 } = BEFORE[(k + clock) % BEFORE.length];
    rig.settings.set({ modemMode, hop, cycles });
    rig.engine.tone.play();
    if (key) rig.midi(0x90, key, 127);
    const { messages } = await looped(rig, 'TEA');
    const verdict = CHECKED.includes(modemMode) ? 'intact' : 'unchecked';
    expect(messages, `${modemMode}, hop ${hop}, ${key ?? cycles}`).toEqual([{ text: 'TEA', verdict }]);
  }
});

test.each([
  [48_000, { modemMode: 'qpsk', hop: true }, ''],
  [48_000, { modemMode: 'rtty', cycles: 0 }, ''],
  [
    48_000,
    { modemMode: 'qpsk', cycles: 0.002 },
    'The signal does not fit around the test tone (96 Hz), so the carrier is 1.8 kHz.',
  ],
  [
    48_000,
    { hop: true, hopChannels: [900, 3000] },
    'It hops through the channels of the Hop plan, and not from the test tone (1.728 kHz).',
  ],
  [8000, { modemMode: 'room' }, 'To fit a clock of 8 kHz, it uses 25 baud instead of 50.'],
  // Channels 600 Hz apart from 1,800 Hz, each reaching 150 Hz further.
  [8000, { modemFollows: false, hop: true }, 'To fit a clock of 8 kHz, it uses 4 channels instead of 8.'],
  [
    8000,
    { modemFollows: false, modemMode: '8fsk', hop: true },
    'To fit a clock of 8 kHz, it uses 50 baud instead of 100, and 3 channels instead of 8.',
  ],
])('at %i Hz with %j, the page is told of any departure', (clock, settings, departures) => {
  expect(offlineEngine(settings, clock).engine.modem.plan.state.departures).toBe(departures);
});

test('a baud that was typed is never lowered', () => {
  const { engine } = offlineEngine({ modemMode: 'room', modemBaud: 50 }, 8000);
  expect(() => engine.transmitter.send('A')).toThrow(/room at 50 baud.*passes clock\/2/);
});

// At 100 baud, 40 Hz is too far for the search on the sender's carrier, so a peak of the spectrum finds the packet.
test.each(['bpsk', 'fsk'])(
  "in %s, the loop's offset is counted from the sender's carrier",
  async (modemMode) => {
    const settings = { modemMode, modemBaud: 100, modemFollows: false, channelEbN0: 40, channelOffset: -40 };
    const { fcw, offset } = (await looped(offlineEngine(settings, 8000), 'again')).readings.at(-1);
    expect((fcw / 2 ** 32) * 8000).toBeCloseTo(1800 - 40, 0);
    expect(offset).toBeCloseTo(-40, 0);
  },
);
