import type { NcoSettings } from '../../core/settings.ts';
import type { Table } from '../../core/table.ts';

const CORNER_HZ = 5;
/** Less than this share of a table's mean size is only its rounding. */
const NEGLIGIBLE = 1e-3;

/** Whether a cycle from a link or a file lies off centre. A job's samples are fixed, so its table keeps that. */
export function hasDc({ waveform, storage }: NcoSettings, { entries }: Table): boolean {
  if (typeof waveform !== 'object' || storage === 'quarter') return false;
  let [sum, size] = [0, 0];
  for (const entry of entries) [sum, size] = [sum + entry, size + Math.abs(entry)];
  return Math.abs(sum) > NEGLIGIBLE * size;
}

/** Keeps a table's DC from the speakers. While it is off, the samples pass exactly. It never allocates. */
export class DcBlocker {
  on = false;
  private readonly offsets = new Float64Array(2);

  constructor(private readonly clock: number) {}

  render(channels: Float32Array[], from: number, to: number): void {
    const { offsets, on } = this;
    const rate = (2 * Math.PI * CORNER_HZ) / this.clock;
    for (let channel = 0; channel < 2; channel++) {
      const samples = channels[channel];
      if (Math.abs(offsets[channel]) < 1e-6) offsets[channel] = 0;
      for (let n = from; n < to && (on || offsets[channel] !== 0); n++) {
        offsets[channel] += rate * ((on ? samples[n] : 0) - offsets[channel]);
        samples[n] -= offsets[channel];
      }
    }
  }
}
