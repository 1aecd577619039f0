// A Costas loop finds the carrier of a BPSK signal, whose frequency and phase it knows only roughly, and reads the bits.
import { fcwToFrequency, frequencyToFcw, Nco, turnsToPcw } from 'phasewheel';

const CLOCK = 48000;
const N = 32;
const TURN = 2 ** N;
const SAMPLES_PER_BIT = 48;

// The transmitter is 37 Hz above the 6 kHz that the receiver expects, and starts at a phase of its own.
const CARRIER = 6037;
const EXPECTED = 6000;
const MESSAGE = 'The loop has locked.';
/** Bits that give the loop time to lock. */
const PREAMBLE = 100;

/** Interleaved I and Q. A 1 turns the carrier over and a 0 leaves it, since the loop may lock upside down. */
function transmit(bits) {
  const iq = new Float32Array(2 * SAMPLES_PER_BIT * bits.length);
  let level = 1;
  bits.forEach((bit, k) => {
    if (bit) level = -level;
    for (let n = k * SAMPLES_PER_BIT; n < (k + 1) * SAMPLES_PER_BIT; n++) iq[2 * n] = level;
  });
  const nco = new Nco({ accumulatorBits: N });
  nco.write({ fcw: frequencyToFcw(CARRIER, CLOCK, N), pcw: turnsToPcw(0.4, N) });
  nco.mixUp(iq);
  // Noise from a seeded generator, so that each run is the same.
  let random = 1;
  return iq.map((x) => {
    random = (random * 16807) % 2147483647;
    return x + (random / 2147483647 - 0.5);
  });
}

/** Returns the bits and the frequency that the loop ends on. It is told where each bit begins. */
function receive(iq) {
  // A second-order loop, with a natural frequency of 40 Hz and a damping of 0.7. Its gains give turns for each radian of error.
  const natural = (2 * Math.PI * 40) / CLOCK;
  const proportional = (2 * 0.7 * natural) / (2 * Math.PI);
  const integral = natural ** 2 / (2 * Math.PI);

  const nco = new Nco({ accumulatorBits: N });
  const words = { fcw: 0 };
  const bits = [];
  let turnsPerSample = EXPECTED / CLOCK;
  let sum = 0;
  let lastSum = 0;
  for (let n = 0; n < iq.length / 2; n++) {
    nco.step();
    // The signal times cos − j·sin. Once the loop has locked, the bits are in i, and q holds only noise.
    const i = (iq[2 * n] * nco.cos + iq[2 * n + 1] * nco.sin) / 32768;
    const q = (iq[2 * n + 1] * nco.cos - iq[2 * n] * nco.sin) / 32768;
    // Their product is about the phase error in radians, whichever way up the carrier is.
    const error = i * q;
    turnsPerSample += integral * error;
    // At N = 32, `>>> 0` wraps a negative frequency into an unsigned word.
    words.fcw = Math.round((turnsPerSample + proportional * error) * TURN) >>> 0;
    nco.write(words);

    sum += i;
    if ((n + 1) % SAMPLES_PER_BIT === 0) {
      bits.push(sum * lastSum < 0 ? 1 : 0);
      lastSum = sum;
      sum = 0;
    }
  }
  return { bits, frequency: fcwToFrequency(turnsPerSample * TURN, CLOCK, N) };
}

const toBits = (text) =>
  [...text].flatMap((letter) => [...letter.charCodeAt(0).toString(2).padStart(8, '0')].map(Number));
const toText = (bits) =>
  bits.join('').replace(/.{8}/g, (byte) => String.fromCharCode(Number.parseInt(byte, 2)));

const { bits, frequency } = receive(transmit([...Array(PREAMBLE).fill(1), ...toBits(MESSAGE)]));
console.log(`Carrier: ${frequency.toFixed(1)} Hz`);
console.log(`Message: ${toText(bits.slice(PREAMBLE))}`);
