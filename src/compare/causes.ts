// The usual reasons why a port or a simulation differs from its reference, each as a test that every sample must pass.

export interface Cause {
  /** A name for programs to test. */
  kind:
    | 'inverted-sign'
    | 'inverted-q'
    | 'swapped-iq'
    | 'offset-binary'
    | 'width-shift'
    | 'truncation'
    | 'delay';
  /** The same in a sentence. */
  message: string;
}

/** Some causes together. It counts as it is tested, so each comparison needs a fresh one. */
export interface Hypothesis {
  causes: Cause[];
  fits(samples: { expected: Float64Array[]; actual: Float64Array[]; count: number }): boolean;
  /** Whether, having fitted every sample, it explains this many differences. */
  explains(differences: number): boolean;
}

interface Change extends Cause {
  signs?: number[];
  swap?: boolean;
  offset?: boolean;
  shift?: number;
}

/** Rounding and truncation differ in about half of all samples. */
const LEAST_TRUNCATED = 0.1;

const INVERSIONS: Change[] = [
  { kind: 'inverted-sign', message: 'The sign is inverted.', signs: [-1, -1] },
  { kind: 'inverted-q', message: 'The sign of Q is inverted, which mirrors the spectrum.', signs: [1, -1] },
  { kind: 'inverted-sign', message: 'The sign of I is inverted.', signs: [-1, 1] },
];
const SWAP: Change = { kind: 'swapped-iq', message: 'I and Q are swapped.', swap: true };
/** A buffer's two channels need not be I and Q. */
const STEREO_CHANGES: Change[][] = [
  [
    INVERSIONS[0],
    { kind: 'inverted-sign', message: 'The sign of the right channel is inverted.', signs: [1, -1] },
    { kind: 'inverted-sign', message: 'The sign of the left channel is inverted.', signs: [-1, 1] },
  ],
  [{ ...SWAP, message: 'The left and right channels are swapped.' }],
];
const OFFSET: Change = {
  kind: 'offset-binary',
  message: "One side is in offset binary and the other in two's complement: the top bit is inverted.",
  offset: true,
};

function widthShift(shift: number): Change {
  const by = `${Math.abs(shift)} bit${Math.abs(shift) > 1 ? 's' : ''}`;
  const way = shift > 0 ? 'wider, or shifted left' : 'narrower, or shifted right';
  return { kind: 'width-shift', message: `There is a shift in width: actual is ${by} ${way}.`, shift };
}

function hypothesisOf(parts: Change[], bits: number | undefined, tolerance: number): Hypothesis {
  const { signs = [1, 1], swap, offset, shift = 0 }: Change = Object.assign({}, ...parts);
  const gain = 2 ** shift;
  const half = 2 ** ((bits ?? 1) - 1 + shift);
  // Another width has its own rounding, and its own full scale of 2^(L−1) − 1.
  const slack = tolerance + (shift === 0 ? 0 : 2 * Math.max(1, gain));
  let explained = 0;
  return {
    causes: parts.map(({ kind, message }) => ({ kind, message })),
    fits: ({ expected, actual, count }) =>
      actual.every((samples, channel) => {
        const source = expected[swap ? 1 - channel : channel];
        const factor = (signs[channel] ?? signs[0]) * gain;
        for (let n = 0; n < count; n++) {
          const error = Math.abs(samples[n] - factor * source[n]);
          // Inverting the bits in place of negating gives one less.
          const complemented = factor < 0 && samples[n] === factor * source[n] - 1;
          if (!((offset ? Math.abs(error - half) : error) <= slack || complemented)) return false;
          if (Math.abs(samples[n] - expected[channel][n]) > slack) explained++;
        }
        return true;
      }),
    explains: () => explained > 0,
  };
}

function truncation(message: string, wrongBy: (expected: number) => number): Hypothesis {
  let sounding = 0;
  return {
    causes: [{ kind: 'truncation', message }],
    fits: ({ expected, actual, count }) =>
      actual.every((samples, channel) => {
        for (let n = 0; n < count; n++) {
          const [value, error] = [expected[channel][n], samples[n] - expected[channel][n]];
          if (error !== 0 && error !== wrongBy(value)) return false;
          if (value !== 0) sounding++;
        }
        return true;
      }),
    explains: (differences) => differences > 1 && differences >= LEAST_TRUNCATED * sounding,
  };
}

/** Every combination, the simplest first. `shifts` are the likely differences in width, which `floats` do not have. */
export function hypothesesFor(
  channels: number,
  bits: number | undefined,
  shifts: number[],
  tolerance: number,
  { stereo, floats }: { stereo: boolean; floats: boolean },
): Hypothesis[] {
  const ofPair = stereo ? STEREO_CHANGES : [INVERSIONS, [SWAP]];
  const ofChannels = channels === 2 ? ofPair : [INVERSIONS.slice(0, 1)];
  const ofCodes = floats ? [] : [[OFFSET], shifts.map(widthShift)];
  const combinations = [...ofChannels, ...ofCodes].reduce<Change[][]>(
    (sets, options) => sets.flatMap((set) => [set, ...options.map((option) => [...set, option])]),
    [[]],
  );
  const [, ...changed] = combinations.sort((a, b) => a.length - b.length);
  const changes = changed.map((parts) => hypothesisOf(parts, bits, tolerance));
  if (floats) return changes;
  return [
    truncation(
      'Actual uses truncation where expected rounds: it is never more, and at most 1 LSB less.',
      () => -1,
    ),
    truncation('Actual uses truncation toward zero where expected rounds.', (value) => -Math.sign(value)),
    truncation(
      'Expected uses truncation where actual rounds: actual is never less, and at most 1 LSB more.',
      () => 1,
    ),
    ...changes,
  ];
}
