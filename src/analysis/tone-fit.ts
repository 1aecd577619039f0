// What a spectrum cannot tell: the frequency of a few cycles, and whether a tone holds still.

/** The energy of the sine at `cycles` that, with an offset, fits the samples best. */
function fittedEnergy(samples: ArrayLike<number>, cycles: number): number {
  const { length } = samples;
  const [turnCos, turnSin] = [Math.cos(2 * Math.PI * cycles), Math.sin(2 * Math.PI * cycles)];
  let [cos, sin, c, s, x, cc, ss, cs, xc, xs] = [1, 0, 0, 0, 0, 0, 0, 0, 0, 0];
  for (let n = 0; n < length; n++) {
    c += cos;
    s += sin;
    x += samples[n];
    cc += cos * cos;
    ss += sin * sin;
    cs += cos * sin;
    xc += samples[n] * cos;
    xs += samples[n] * sin;
    const next = cos * turnCos - sin * turnSin;
    sin = sin * turnCos + cos * turnSin;
    cos = next;
  }
  cc -= (c * c) / length;
  ss -= (s * s) / length;
  cs -= (c * s) / length;
  xc -= (x * c) / length;
  xs -= (x * s) / length;
  return (ss * xc * xc - 2 * cs * xc * xs + cc * xs * xs) / (cc * ss - cs * cs) || 0;
}

/** The least-squares frequency from `low` to `high`, in cycles/sample; for I/Q, with its sign. */
export function fitFrequency([i, q]: ArrayLike<number>[], low: number, high: number): number {
  let step = 0.25 / i.length;
  let [from, to, best] = [Math.max(low, step), Math.min(high, 0.5 - step / 8), low];
  for (let pass = 0; pass < 8; pass++, step /= 4) {
    let most = -1;
    for (let cycles = from; cycles <= to; cycles += step) {
      const energy = fittedEnergy(i, cycles);
      if (energy > most) [most, best] = [energy, cycles];
    }
    [from, to] = [best - step * 0.75, best + step * 0.8];
  }
  let turning = 0;
  for (let n = 1; q && n < i.length; n++) turning += i[n - 1] * q[n] - q[n - 1] * i[n];
  return turning < 0 ? -best : best;
}

/** How far the tone's phasor strays in any of `segments` parts of the record, as a share of its power. */
export function wander([i, q]: ArrayLike<number>[], cycles: number, segments: number): number {
  const length = Math.floor(i.length / segments);
  const weights = new Float64Array(length).map((_, n) => Math.sin((Math.PI * n) / length) ** 4);
  const phasors = Array.from({ length: segments }, (_, segment) => {
    let [re, im] = [0, 0];
    for (let k = 0, n = segment * length; k < length; k++, n++) {
      const cos = weights[k] * Math.cos(2 * Math.PI * ((cycles * n) % 1));
      const sin = weights[k] * Math.sin(2 * Math.PI * ((cycles * n) % 1));
      re += i[n] * cos + (q ? q[n] * sin : 0);
      im += (q ? q[n] * cos : 0) - i[n] * sin;
    }
    return [re, im];
  });
  const [re, im] = [0, 1].map((part) => phasors.reduce((sum, phasor) => sum + phasor[part], 0) / segments);
  return Math.max(...phasors.map(([x, y]) => (x - re) ** 2 + (y - im) ** 2)) / (re * re + im * im);
}
