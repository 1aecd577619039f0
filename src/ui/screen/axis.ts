import { formatQuantity } from '../../base/quantity.ts';
import type { Hertz } from '../../core/words.ts';
import type { PageSettings } from '../../engine/settings/fields.ts';

export function frequencyText(
  { frequencyUnit }: Pick<PageSettings, 'frequencyUnit'>,
  frequency: Hertz,
  clock: Hertz,
  digits = 6,
): string {
  const text =
    frequencyUnit === 'hertz'
      ? formatQuantity(frequency, 'Hz', digits)
      : String(Number((frequency / clock).toPrecision(digits)));
  return text.replace(/^-/, '−');
}

/** About `most` round multiples of `unit` from `low` to `high`. */
export function axisTicks(
  [low, high]: [number, number],
  unit: number,
  most: number,
  logarithmic = false,
): number[] {
  if (logarithmic && high > 10 * low) {
    const first = Math.floor(Math.log10(low / unit));
    const decades = Array.from({ length: 5 }, (_, k) => unit * 10 ** (first + k));
    const ticks = decades.flatMap((decade) =>
      (most > 7 ? [1, 2, 5] : [1]).map((multiple) => multiple * decade),
    );
    return ticks.filter((tick) => tick >= low && tick <= high);
  }
  const rough = (high - low) / unit / most;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = unit * power * ([1, 2, 5].find((multiple) => multiple * power >= rough) ?? 10);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, k) => (first + k) * step);
}
