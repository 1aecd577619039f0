// Finds the frames of a wavetable that has no tag. The rules are set out in docs/sounds.md.
import { centred, dot, mean } from '../../base/statistics.ts';

/** Up to this length a file is more likely one cycle than a wavetable, and no frame is longer. */
export const LONGEST_USUAL_CYCLE = 4096;
/** What counts as frames. A short file needs more proof, since a cycle rich in one harmonic repeats itself too. */
const LEAST = { long: { length: 64, frames: 3 }, short: { length: 256, frames: 4 } };
const MOST_SAMPLES_JUDGED = 2 ** 19;
/** Pieces of one cycle sit at different heights: their means hold more than this share of the power. */
const MOST_OFFSET = 0.4;
/** Correlations between neighbours: enough alone, enough if their joins do not object, and too small a difference to count. */
const LIKENESS = { close: 0.9, loose: 0.5, tie: 0.005 };
/** Four standard deviations of what noise scores. */
const SURE_CLOSURE = 3.5;
/** In samples with a mean square of 1, a kink this small may be rounding, and a power this small is silence. */
const [ROUNDING, SILENCE] = [2e-4, 1e-6];
/** The timbre has changed if the brightness has by this factor. */
const MORPH = 2;
/** The share of a piece that is its opening. */
const OPENING = 1 / 16;

/** How the samples look when cut into pieces of one length. */
interface Cut {
  length: number;
  pieces: Float64Array[];
  /** The share of the power that lies in the pieces' means. */
  offset: number;
  /** The correlation of each piece with the next. */
  likeness: number;
  /** Above 0 if pieces join their own start more smoothly than the next piece's, as separate cycles do. */
  closure: number;
  /** Pieces that are not silent, the last apart. */
  joins: number;
}

/** The size of the step and of the corner where the end of one piece meets the start of another. */
function kink(before: Float64Array, after: Float64Array): number {
  const [a, b, c, d] = [before[before.length - 2], before[before.length - 1], after[0], after[1]];
  return Math.hypot(a - 2 * b + c, b - 2 * c + d);
}

export function framesOf(samples: Float64Array, length: number): Float64Array[] {
  return Array.from({ length: Math.floor(samples.length / length) }, (_, k) =>
    samples.subarray(k * length, (k + 1) * length),
  );
}

/** The start of a file, with a mean of 0 and a mean square of 1. */
function normalised(file: Float64Array): Float64Array {
  const judged = centred(file.subarray(0, MOST_SAMPLES_JUDGED));
  const rms = Math.sqrt(dot(judged, judged) / judged.length);
  return judged.map((x) => x / rms);
}

function cut(samples: Float64Array, length: number): Cut {
  const pieces = framesOf(samples, length);
  const means = pieces.map(mean);
  const powers = pieces.map((piece, k) => dot(piece, piece) / length - means[k] ** 2);
  let [shared, power, closure, joins] = [0, 0, 0, 0];
  for (let k = 1; k < pieces.length; k++) {
    const [before, after] = [pieces[k - 1], pieces[k]];
    shared += dot(before, after) / length - means[k - 1] * means[k];
    power += (powers[k - 1] + powers[k]) / 2;
    const [onward, own] = [kink(before, after) + ROUNDING, kink(before, before) + ROUNDING];
    closure += Math.log(onward / own);
    if (powers[k - 1] > SILENCE) joins++;
  }
  const offset = mean(means.map((height) => height ** 2));
  return { length, pieces, offset, likeness: shared / power, closure: closure / Math.sqrt(joins), joins };
}

/** The power of the slope over that of the piece: it grows with the upper harmonics. */
function brightness(piece: Float64Array): number {
  const slope = piece.subarray(1).map((x, n) => x - piece[n]);
  return dot(slope, slope) / dot(piece, piece);
}

/** Whether the tone changes from the first piece to the last. A cycle rich in one harmonic only repeats itself. */
function morphs({ pieces }: Cut): boolean {
  const ratio = brightness(pieces[0]) / brightness(pieces[pieces.length - 1]);
  return ratio > MORPH || ratio < 1 / MORPH;
}

/** Whether each piece begins as the last one did, as the frames of a fast sweep still do. */
function opensAlike({ pieces, length }: Cut): boolean {
  const openings = pieces.map((piece) => piece.subarray(0, length * OPENING));
  let [shared, power] = [0, 0];
  for (let k = 1; k < openings.length; k++) {
    const [before, after] = [openings[k - 1], openings[k]];
    shared += dot(before, after);
    power += (dot(before, before) + dot(after, after)) / 2;
  }
  return shared > LIKENESS.close * power;
}

/** The shortest of the cuts whose pieces are most alike, if they reach `least`. */
function mostAlike(cuts: Cut[], least: number): Cut | undefined {
  const best = Math.max(...cuts.map(({ likeness }) => likeness));
  return best >= least ? cuts.find(({ likeness }) => likeness >= best - LIKENESS.tie) : undefined;
}

/** The length of the frames that the samples hold, or undefined if they look like one cycle. */
export function findFrameLength(file: Float64Array): number | undefined {
  const samples = normalised(file);
  const short = file.length <= LONGEST_USUAL_CYCLE;
  const least = short ? LEAST.short : LEAST.long;
  const cuts: Cut[] = [];
  for (let length = least.length; length <= LONGEST_USUAL_CYCLE; length++)
    if (file.length % length === 0 && file.length >= least.frames * length) cuts.push(cut(samples, length));
  const level = cuts.filter(({ offset, likeness }) => offset < MOST_OFFSET && Number.isFinite(likeness));
  const close = mostAlike(level, LIKENESS.close);
  if (short) return close && close.closure > -SURE_CLOSURE && morphs(close) ? close.length : undefined;
  const [closed] = level
    .filter(({ closure }) => closure > SURE_CLOSURE)
    .sort((a, b) => b.closure - a.closure);
  const unbroken = level.filter(({ closure }) => closure > -SURE_CLOSURE);
  // A run of unlike frames may itself repeat.
  if (closed && (!close || close.length % closed.length === 0)) return closed.length;
  return (close ?? mostAlike(unbroken, LIKENESS.loose) ?? unbroken.find(opensAlike))?.length;
}

/** Whether the samples divide into at least four frames of this length, with nothing to say that they are one cycle. */
export function mayHoldFrames(file: Float64Array, length: number): boolean {
  if (file.length % length > 0) return false;
  const { offset, closure, joins } = cut(normalised(file), length);
  return joins + 1 >= LEAST.short.frames && offset < MOST_OFFSET && closure > -SURE_CLOSURE;
}
