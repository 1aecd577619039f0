import { modulate, render } from '../../src/index.ts';
import { resample } from './room.ts';
import { withNoise } from './signals.ts';

export const COHERENT = ['bpsk', 'qpsk', '8psk', '16qam'];
export const PACKET = [...COHERENT, 'fsk', '4fsk', '8fsk', 'ook', '4ask'];
export const CHECKED = [...PACKET, 'room'];
export const ALL = [...CHECKED, 'bell103', 'bell202', 'rtty', 'morse'];

export const summary = (messages) => messages.map(({ text, status }) => [text, status]);

/** A text as it arrives at 48 kHz. The offset, in hertz, is made by turning the sender's own I and Q. */
export function overTheAir(
  text,
  options,
  { offset = 0, ppm = 0, delay = 0, gain = 1, noise = 0, seed = 1 } = {},
) {
  const job = modulate(text, { ...options, output: 'iq' });
  const [i, q] = render(job);
  const shifted = Float64Array.from(q, (_, n) => {
    const angle = (2 * Math.PI * offset * n) / job.clock;
    return (gain * (q[n] * Math.cos(angle) + i[n] * Math.sin(angle))) / 32767;
  });
  const moved = ppm === 0 && delay === 0 ? shifted : resample(shifted, 1 + ppm / 1e6, delay);
  return noise === 0 ? moved : withNoise([moved], noise, seed)[0];
}

/** Seeded printable ASCII. */
export function prose(length, seed = 1) {
  let state = seed;
  return Array.from({ length }, () => {
    state = (state * 48271) % 2147483647;
    return String.fromCharCode(32 + (state % 95));
  }).join('');
}
