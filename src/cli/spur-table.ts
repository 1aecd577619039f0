import type { ImageReport } from '../analysis/images.ts';
import type { Spur } from '../analysis/measurement.ts';
import { formatQuantity } from '../base/quantity.ts';

/** The strongest fit on a screen. `--json` lists the rest. */
const MAX_ROWS = 10;

const row = (frequency: string, level: string, filtered = ''): string =>
  frequency.padStart(18) + level.padStart(12) + filtered.padStart(filtered ? 15 : 0);

export function spurTable(spurs: Spur[]): string {
  const rows = spurs
    .slice(0, MAX_ROWS)
    .map(({ frequency, level }) => row(frequency.toFixed(3), level.toFixed(2)));
  return [row('spur, Hz', 'level, dBc'), ...rows].join('\n');
}

export function imageTable({ droop, filterLoss, filterOrder, filterCorner, images }: ImageReport): string {
  if (images.length === 0) return 'A steady level has no images after the DAC.';
  const filter = `A Butterworth filter of order ${filterOrder} at ${formatQuantity(filterCorner, 'Hz')}`;
  const ifFiltered = (text: string): string => (filterOrder > 0 ? text : '');
  return [
    `The DAC's hold takes ${Math.abs(droop).toFixed(2)} dB from the tone.` +
      ifFiltered(` ${filter} takes ${Math.abs(filterLoss).toFixed(2)} dB more.`),
    row('image, Hz', 'level, dBc', ifFiltered('filtered, dBc')),
    ...images.map(({ frequency, level, filtered }) =>
      row(frequency.toFixed(3), level.toFixed(2), ifFiltered(filtered.toFixed(2))),
    ),
  ].join('\n');
}
