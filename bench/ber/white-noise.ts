// Bit error rate in white noise, against theory.
import { demodulate, modulate, render } from '../../src/index.ts';
import { Channel, noiseForEbN0 } from '../../src/modulation/channel.ts';
import { resolveModem } from '../../src/modulation/modem.ts';
import type { ModeName } from '../../src/modulation/modes.ts';
import { countBits } from '../../src/modulation/packet.ts';
import { xorshift } from '../../src/modulation/xorshift.ts';
import type { Curve } from './chart.ts';
import { randomText } from './text.ts';

const CLOCK = 48_000;
const PACKET_BYTES = 1000;
/** 400 errors put a rate within about 5%. */
const ENOUGH = { errors: 400, bits: 1e6 };
/** The peak of the default 16-bit samples. */
const FULL_SCALE = 32_767;
const SEED = 2463534242;

/** The Gaussian tail, from Craig's integral. */
function tail(x: number): number {
  const steps = 200;
  let sum = 0;
  for (let k = 0.5; k < steps; k++)
    sum += Math.exp(-(x * x) / (2 * Math.sin((Math.PI * k) / (2 * steps)) ** 2));
  return sum / (2 * steps);
}

const antipodal = (ebN0: number): number => tail(Math.sqrt(2 * 10 ** (ebN0 / 10)));
function qam16(ebN0: number): number {
  const x = Math.sqrt(0.8 * 10 ** (ebN0 / 10));
  return (3 * tail(x) + 2 * tail(3 * x) - tail(5 * x)) / 4;
}

/** A byte that does not arrive counts as four wrong bits, which is what guessing would give. */
function measureBer(mode: ModeName, ebN0: number): number {
  const random = xorshift(SEED);
  const channel = new Channel(CLOCK);
  channel.noise = FULL_SCALE * noiseForEbN0(resolveModem({ mode }, CLOCK), ebN0);
  let [errors, bits] = [0, 0];
  while (errors < ENOUGH.errors && bits < ENOUGH.bits) {
    const text = randomText(PACKET_BYTES, random);
    const sent = new TextEncoder().encode(text);
    const job = modulate(text, { mode });
    const [samples] = render({ ...job, samples: job.samples + 1000 + (random() % 1000) });
    const received = demodulate(channel.pass(samples), { mode, clock: CLOCK })[0]?.bytes ?? [];
    errors += sent.reduce(
      (sum, byte, k) => sum + (k < received.length ? countBits(byte ^ received[k]) : 4),
      0,
    );
    bits += 8 * PACKET_BYTES;
  }
  return errors / bits;
}

/** Where a falling curve passes 10^-3, interpolated in the logarithm. */
function crossing(points: Curve['measured']): number {
  const after = points.findIndex(([, ber]) => ber < 1e-3);
  const [[x0, y0], [x1, y1]] = [points[after - 1], points[after]];
  return x0 + ((x1 - x0) * Math.log(1e-3 / y0)) / Math.log(y1 / y0);
}

/** `first` is the lowest Eb/N0 that is measured, in dB. */
const MODES = [
  { mode: 'bpsk', theoryAt: antipodal, first: 3 },
  { mode: 'qpsk', theoryAt: antipodal, first: 4 },
  { mode: '16qam', theoryAt: qam16, first: 8 },
] as const;

/** Prints each point as it is measured. */
export function benchWhiteNoise(): Curve[] {
  return MODES.map(({ mode, theoryAt, first }): Curve => {
    const measured: Curve['measured'] = [];
    for (let ebN0 = first; theoryAt(ebN0) > 1e-4; ebN0++) {
      measured.push([ebN0, measureBer(mode, ebN0)]);
      console.log(
        `${mode.padEnd(6)}${String(ebN0).padStart(3)} dB  ${measured.at(-1)?.[1].toExponential(2)}  theory ${theoryAt(ebN0).toExponential(2)}`,
      );
    }
    const theory = Array.from({ length: 121 }, (_, k): [number, number] => [
      2 + k / 10,
      theoryAt(2 + k / 10),
    ]);
    console.log(
      `${mode} reaches 10^-3 at ${crossing(measured).toFixed(2)} dB; theory at ${crossing(theory).toFixed(2)} dB\n`,
    );
    return { name: mode, measured, theory };
  });
}
