import type { Spectrum } from '../../analysis/measurement.ts';
import type { Hertz } from '../../core/words.ts';
import { Store } from '../../engine/store.ts';
import { fixed } from '../format.ts';
import { type Peak, peakNear, peaksOf } from './peaks.ts';
import { scaleOf, type Trace } from './readings.ts';

/** A marker reads the highest point within two bins, so a peak this near is the one that it is on. */
const SAME_PEAK_BINS = 3;

/** A marker that stays at its frequency and follows the trace, and a reference that it is measured from. */
export class Markers {
  /** `reference` keeps the level at which it was set, so that a delta also shows what a change has done. */
  readonly placed = new Store({ marker: null as Hertz | null, reference: null as Peak | null });

  /** With no marker, the strongest line. After that, each next weaker one. */
  nextPeak(spectrum: Spectrum, span: [Hertz, Hertz]): void {
    const { marker } = this.placed.state;
    const peaks = peaksOf(spectrum, ...span);
    const present = peaks.findIndex(
      ({ frequency }) => marker !== null && Math.abs(frequency - marker) < SAME_PEAK_BINS * spectrum.binWidth,
    );
    this.placed.set({ marker: peaks[(present + 1) % peaks.length]?.frequency ?? null });
  }

  highestPeak(spectrum: Spectrum, span: [Hertz, Hertz]): void {
    this.placed.set({ marker: peaksOf(spectrum, ...span)[0]?.frequency ?? null });
  }

  /** Leaves the reference where the marker is. With no marker, it compares the two strongest lines. */
  setReference(spectrum: Spectrum, span: [Hertz, Hertz]): void {
    const fresh = this.placed.state.marker === null;
    if (fresh) this.highestPeak(spectrum, span);
    this.placed.set({ reference: this.marked(spectrum) });
    if (fresh) this.nextPeak(spectrum, span);
  }

  clear(): void {
    this.placed.set({ marker: null, reference: null });
  }

  marked(spectrum: Spectrum): Peak | null {
    const { marker } = this.placed.state;
    return marker === null ? null : peakNear(spectrum, marker);
  }

  describe(trace: Trace, frequencyText: (frequency: Hertz) => string): string {
    const { spectrum } = trace;
    const [peak, { reference }] = [this.marked(spectrum), this.placed.state];
    if (!peak) return '';
    const own = `M ${frequencyText(peak.frequency)}  ${fixed(peak.level)} ${scaleOf(trace).unit}`;
    if (!reference) return own;
    const apart = peak.frequency - reference.frequency;
    const shift = frequencyText(Math.abs(apart) < spectrum.binWidth / 4 ? 0 : apart);
    return `${own}   Δ ${shift}  ${fixed(peak.level - reference.level)} dB`;
  }
}
