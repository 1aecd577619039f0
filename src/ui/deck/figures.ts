import type { Measurement } from '../../analysis/measurement.ts';
import { el, setText } from '../dom.ts';
import { count, fixed } from '../format.ts';
import { readings } from '../meter/readings.ts';
import type { Scene } from '../meter/scene.ts';
import { frequencyText } from '../plots/spectrum.ts';
import { session } from '../state/session.ts';
import { settings } from '../state/settings.ts';

const FIGURES: [label: string, help: string, key: keyof Measurement, unit: string][] = [
  ['SFDR', 'spurious-free dynamic range: the carrier over the largest spur', 'sfdr', 'dB'],
  ['SINAD', 'the carrier over all noise and distortion', 'sinad', 'dB'],
  ['SNR', 'the carrier over all but its harmonics', 'snr', 'dB'],
  ['THD', 'total harmonic distortion', 'thd', 'dBc'],
  ['ENOB', 'effective number of bits', 'enob', 'bits'],
  ['Floor', 'the noise floor', 'noiseFloor', 'dBc'],
];

/** One line on how far the figures can be trusted. */
export function verdict({ figures }: Scene): string {
  const { capture, progress } = readings.state;
  const { points, dither, ditherAmount } = settings.state;
  if (!capture && !session.state.running)
    return 'Audio is off. The amber marks show where theory expects the spurs.';
  if (session.state.carrier === 'modem') return 'The modem is sending. The figures need a steady tone.';
  if (!figures?.settled && session.state.carrier === 'note') return 'Hold one note to measure it.';
  if (!figures?.settled) return `Gathering ${count(points)} samples… ${Math.floor(100 * progress)}%`;
  const { status, warnings, sfdrIsNoiseFloor, spurs, points: used } = figures.measurement;
  if (status === 'silent' && !capture) return 'Silence. Play a note, or switch the test tone on.';
  if (capture || status !== 'ok') return warnings.join(' ') || `Measured over ${count(used)} points.`;
  if (sfdrIsNoiseFloor) {
    const cost =
      dither === 'none' || ditherAmount < 1
        ? ''
        : ` Dither costs about ${dither === 'uniform' ? 3 : 5} dB of SINAD.`;
    return `The largest “spur” is only the noise floor at ${count(used)} points: a longer record reads higher.${cost}`;
  }
  return spurs.length > 0
    ? `The largest spur is at ${frequencyText(spurs[0].frequency, figures.clock, 5)}.`
    : warnings.join(' ');
}

/** The headline figures, and a function that updates them. */
export function headlineFigures(): [HTMLElement, (scene: Scene) => void] {
  const cell = (label: string, help: string, key: string, unit: string): [HTMLElement, HTMLElement] => {
    const value = el('span', {}, '—');
    const reading = el('dd', {}, value, unit && el('small', {}, ` ${unit}`));
    return [
      el('div', { 'data-figure': key, title: help }, el('dt', { class: 'label' }, label), reading),
      value,
    ];
  };
  const cells = FIGURES.map(([label, help, key, unit]) => cell(label, help, key, unit));
  const [frequencyCell, frequencyValue] = cell(
    'Measured',
    "the carrier's frequency, as measured",
    'frequency',
    '',
  );
  const list = el('dl', { class: 'figures' }, ...cells.map(([element]) => element), frequencyCell);
  const show = ({ figures }: Scene): void => {
    // A record that spans a change describes neither setting, so the test tone's last figures stay, dimmed.
    const stale = figures !== null && !figures.settled;
    list.classList.toggle('stale', stale);
    if (stale && session.state.carrier === 'tone') return;
    const measurement = stale ? undefined : figures?.measurement;
    FIGURES.forEach(([, , key], k) => {
      setText(cells[k][1], fixed(measurement?.[key] as number | null));
    });
    const frequency = measurement?.frequency;
    setText(
      frequencyValue,
      figures && typeof frequency === 'number' ? frequencyText(frequency, figures.clock, 7) : '—',
    );
  };
  return [list, show];
}
