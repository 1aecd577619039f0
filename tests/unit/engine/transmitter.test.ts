import { expect, test } from 'vitest';
import { demodulate } from '../../../src/index.ts';
import { carrierOf } from '../../../src/modulation/modem.ts';
import { prose } from '../../support/air.ts';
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
  expect(engine.modem.options({ elsewhere: true }).carrier).toBe(0);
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
