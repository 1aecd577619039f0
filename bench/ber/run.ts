// Error rates in white noise and in rooms. With a file name, it also draws the curves as SVG.
import { writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { berChart } from './chart.ts';
import { benchRooms } from './rooms.ts';
import { benchWhiteNoise } from './white-noise.ts';

const { values, positionals } = parseArgs({
  options: { rooms: { type: 'string', default: '20' }, only: { type: 'string' } },
  allowPositionals: true,
});
if (values.only !== 'rooms') {
  const curves = benchWhiteNoise();
  if (positionals[0]) writeFileSync(positionals[0], berChart(curves));
}
if (values.only !== 'noise') await benchRooms(Number(values.rooms));
