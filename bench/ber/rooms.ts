// A 32-byte message through simulated rooms, beside ggwave.
import { createRequire } from 'node:module';
import { demodulate, modulate, render } from '../../src/index.ts';
import type { ModemOptions } from '../../src/modulation/modem.ts';
import { xorshift } from '../../src/modulation/xorshift.ts';
import { ROOMS, throughRoom } from '../../tests/support/room.ts';
import { randomText } from './text.ts';

const CLOCK = 48_000;
const MESSAGE_BYTES = 32;
/** The listener's clock, and its error in ppm. The rooms take these in turn. */
const DEVICES = [
  { clock: 48_000, ppm: 0 },
  { clock: 44_100, ppm: 200 },
  { clock: 48_000, ppm: -200 },
  { clock: 44_100, ppm: -200 },
  { clock: 48_000, ppm: 200 },
];
/** Out of 100. */
const GGWAVE_VOLUME = 25;

interface Contender {
  name: string;
  send(text: string): ArrayLike<number>;
  /** The texts that it vouches for. */
  receive(samples: Float64Array, clock: number): string[];
}

const message = (seed: number): string => randomText(MESSAGE_BYTES, xorshift(seed));

function ours(name: string, options: ModemOptions): Contender {
  return {
    name,
    send: (text) => render(modulate(text, options))[0],
    receive: (samples, clock) =>
      demodulate(samples, { ...options, clock }).flatMap(({ text, status }) =>
        status === 'intact' ? text : [],
      ),
  };
}

async function ggwave(speed: 'NORMAL' | 'FAST'): Promise<Contender> {
  const library = await createRequire(import.meta.url)('ggwave')({ print() {} });
  library.disableLog();
  const using = <T>(clock: number, use: (instance: number) => T): T => {
    const instance = library.init({ ...library.getDefaultParameters(), sampleRateInp: clock });
    const result = use(instance);
    library.free(instance);
    return result;
  };
  const protocol = library.ProtocolId[`GGWAVE_PROTOCOL_AUDIBLE_${speed}`];
  return {
    name: `ggwave, ${speed.toLowerCase()}`,
    send: (text) =>
      using(
        CLOCK,
        (instance) =>
          new Float32Array(library.encode(instance, text, protocol, GGWAVE_VOLUME).slice().buffer),
      ),
    receive: (samples, clock) =>
      using(clock, (instance) => {
        const decoded = library.decode(instance, new Int8Array(Float32Array.from(samples).buffer));
        return decoded.length > 0 ? [new TextDecoder().decode(decoded)] : [];
      }),
  };
}

/** Prints in how many of `count` rooms of each kind the message arrives. */
export async function benchRooms(count: number): Promise<void> {
  const contenders = [
    ours('qpsk', { mode: 'qpsk' }),
    ours('fsk', { mode: 'fsk' }),
    ours('room', { mode: 'room' }),
    ours('room --shape', { mode: 'room', shape: true }),
    await ggwave('NORMAL'),
    await ggwave('FAST'),
  ];
  const row = (cells: (string | number)[]): void =>
    console.log(
      cells
        .map((cell) => `${cell}`.padEnd(24))
        .join('')
        .trimEnd(),
    );
  row([
    `of ${count} rooms`,
    'takes',
    ...ROOMS.map(({ rt60, direct, snr }) => `${rt60} s, ${direct} dB, ${snr} dB`),
    'wrong but vouched for',
  ]);
  for (const { name, send, receive } of contenders) {
    let wrong = 0;
    const arrivals = ROOMS.map((room) => {
      let arrived = 0;
      for (let seed = 1; seed <= count; seed++) {
        const text = message(seed);
        const { clock, ppm } = DEVICES[seed % DEVICES.length];
        const texts = receive(throughRoom(send(text), { ...room, seed, clock, ppm }), clock);
        arrived += Number(texts.includes(text));
        wrong += texts.filter((each) => each !== text).length;
      }
      return arrived;
    });
    row([name, `${(send(message(1)).length / CLOCK).toFixed(2)} s`, ...arrivals, wrong]);
  }
}
