import { checkRange } from '../../base/fields.ts';
import { PlainNco } from '../../core/nco.ts';
import type { NcoSettings, Output } from '../../core/settings.ts';
import { buildDatapath } from '../../core/waveform-table.ts';
import { turnsToPcw, UNITY_ACW } from '../../core/words.ts';

/** Two cycles of an NCO's first channel in `length` samples, as the sound card would get them. */
export function previewCycles(
  { output, ...settings }: NcoSettings & { output: Output },
  length: number,
  degrees: number,
  amplitude: number,
): Float32Array {
  const samples = new Float64Array(checkRange('length', { min: 1, max: 2 ** 24, integer: true }, length));
  const nco = new PlainNco(buildDatapath(settings));
  nco.write({
    fcw: turnsToPcw(2 / length, settings.accumulatorBits),
    pcw: turnsToPcw((degrees % 360) / 360, settings.accumulatorBits),
    acw: Math.round(Math.max(0, Math.min(1, amplitude)) * UNITY_ACW),
  });
  nco.render(output === 'sin' ? null : samples, output === 'sin' ? samples : null, 0, length);
  return Float32Array.from(samples, (sample) => sample * nco.datapath.toFloat);
}
