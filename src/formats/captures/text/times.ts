import { median } from '../../../base/statistics.ts';
import { NEARLY_ALL, share, stepsOf } from './roles.ts';

/** Only so many times are kept, from all through the file and from its start, so that memory stays flat. */
const [MOST_POINTS, FIRST_TIMES] = [2 ** 15, 4096];
/** Steps that differ by less than this share are the same. */
const JITTER = 1e-3;
/** Times that are exact to their last digit have no step shorter than this share, and a missing row makes one nearly double. */
const [SHORTEST_EXACT, MISSING_ROW] = [0.9, 1.9];
/** The relative rounding of a float32, of a double, and of a fit in doubles. */
const ROUNDING = { float32: 2 ** -23, double: 2 ** -51, fit: 2 ** -46 };
/** The digits are counted in the first times, and then at a prime stride, which round times do not share. */
const DIGITS_SEEN = { first: 256, stride: 17 };
const MOST_CLOCK_DIGITS = 12;

/** Watches a column of times go by, and tells whether they are evenly spaced once their rounding is allowed for. */
export class Times {
  count = 0;
  last = 0;
  /** How often the time went back. */
  restarts = 0;
  readonly first: number[] = [];
  private shortestStep = Infinity;
  private longestStep = 0;
  /** The time of every `stride`th row. */
  private points: number[] = [];
  private stride = 1;

  add(times: Float64Array, rows: number): void {
    for (let row = 0; row < rows; row++, this.count++) {
      const time = times[row];
      if (this.count > 0) {
        const step = time - this.last;
        if (step < 0) this.restarts++;
        if (step < this.shortestStep) this.shortestStep = step;
        if (step > this.longestStep) this.longestStep = step;
      }
      this.last = time;
      if (this.count < FIRST_TIMES) this.first.push(time);
      if (this.count % this.stride > 0) continue;
      this.points.push(time);
      if (this.points.length < MOST_POINTS) continue;
      this.points = this.points.filter((_, k) => k % 2 === 0);
      this.stride *= 2;
    }
  }

  get meanStep(): number {
    return (this.last - this.first[0]) / (this.count - 1);
  }

  /** The step between most of the first rows, and the share of them that have it. */
  usualStep(): { step: number; share: number } {
    const steps = stepsOf(this.first);
    const step = Number(median(steps.filter((size) => size > 0)).toPrecision(9));
    return { step, share: share(steps, (size) => Math.abs(size / step - 1) < JITTER) };
  }

  /** The step, and a test of any other that the times could have been rounded from; undefined if they are uneven. */
  evenStep(): { step: number; allows(step: number): boolean } | undefined {
    const { points, stride, shortestStep, longestStep } = this;
    const usual = this.usualStep();
    // Where times are exact to their last digit, a missing row is no larger than a rounding error.
    const exact = usual.share > NEARLY_ALL && shortestStep > SHORTEST_EXACT * usual.step;
    if (exact && longestStep > MISSING_ROW * usual.step) return undefined;
    const middle = (points.length - 1) / 2;
    const sum = (term: (time: number, k: number) => number): number =>
      points.reduce((total, time, k) => total + term(time - points[0], k - middle), 0);
    const fitted = sum((time, k) => time * k) / sum((_, k) => k * k) / stride;
    const slack = points.map(this.rounding(fitted));
    const widest = Math.max(slack[0], slack[slack.length - 1]);
    /** By how much the times miss every line of this step, each being allowed to stray so far. */
    const miss = (step: number, allowed: (k: number) => number): number => {
      let [low, high] = [-Infinity, Infinity];
      points.forEach((time, k) => {
        const error = time - points[0] - k * stride * step;
        [low, high] = [Math.max(low, error - allowed(k)), Math.min(high, error + allowed(k))];
      });
      return low - high;
    };
    // A step has two ends, and each may be off by its own slack and the line's.
    const steady = longestStep <= fitted + 4 * widest && shortestStep >= fitted - 4 * widest;
    if (!(fitted > 0 && steady && miss(fitted, (k) => slack[k] + widest) <= 0)) return undefined;
    // Times that lie on a line were not rounded at all, however few their digits.
    const scatter = miss(fitted, () => 0) + ROUNDING.fit * (this.last - points[0]);
    const allows = (step: number): boolean => miss(step, (k) => Math.min(slack[k], scatter)) <= 0;
    const roundest = Array.from({ length: MOST_CLOCK_DIGITS }, (_, k) => [
      1 / Number((1 / fitted).toPrecision(k + 1)),
      Number(fitted.toPrecision(k + 1)),
    ]);
    return { step: roundest.flat().find(allows) ?? fitted, allows };
  }

  /** How far a time may be off through rounding alone: to some decimals, to some digits, or to a float32. */
  private rounding(step: number): (time: number) => number {
    let [digits, finest] = [1, Infinity];
    for (const time of this.points.filter(
      (other, k) => other !== 0 && (k < DIGITS_SEEN.first || k % DIGITS_SEEN.stride === 0),
    )) {
      const [mantissa, exponent] = Math.abs(time).toExponential().split('e');
      const count = mantissa.replace('.', '').length;
      digits = Math.max(digits, count);
      finest = Math.min(finest, Number(exponent) - count + 1);
    }
    const span = this.last - this.points[0];
    return (time) => {
      const size = Math.abs(time);
      const printed = 10 ** Math.max(finest, Math.floor(Math.log10(size)) - digits + 1);
      return printed / 2 + Math.max(JITTER * step, span * ROUNDING.float32, size * ROUNDING.double);
    };
  }
}
