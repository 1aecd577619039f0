import type { Store } from '../../../engine/store.ts';
import { fixed } from '../../format.ts';
import type { Readings } from '../../screen/readings.ts';
import { COLORS } from '../../styles/colors.ts';
import { drawBox, drawLabel, type Plot } from '../../widgets/canvas.ts';
import { sketch } from './sketch.ts';

/** The SFDR that fills a bar. */
const LONGEST_DB = 200;

/** The live SFDR of the DDS and of the browser's oscillator, as two bars. */
export function purity(readings: Store<Readings>): Plot {
  const plot = sketch('The SFDR of this DDS and of the browser’s oscillator', (pen, width, height) => {
    const { live, browser } = readings.state;
    const bars = [
      ['This DDS', live, COLORS.trace],
      ['Your browser’s oscillator', browser, COLORS.violet],
    ] as const;
    bars.forEach(([name, reading, color], k) => {
      const sfdr = reading?.settled ? reading.measurement.sfdr : null;
      const [top, thickness] = [height * (0.24 + 0.43 * k), height * 0.2];
      drawLabel(pen, name, 16, top - 13, 'left', color);
      drawLabel(pen, `${fixed(sfdr)} dB`, width - 16, top - 13, 'right', color);
      drawBox(pen, [16, top, width - 32, thickness], COLORS.grid);
      drawBox(pen, [16, top, (width - 32) * Math.min(1, (sfdr ?? 0) / LONGEST_DB), thickness], color);
    });
  });
  readings.watch(['live', 'browser'], plot.redraw);
  return plot;
}
