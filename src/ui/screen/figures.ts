import type { Measurement } from '../../analysis/measurement.ts';
import type { Engine } from '../../engine/engine.ts';
import { el, setText } from '../dom.ts';
import { count, fixed } from '../format.ts';
import { term } from '../widgets/layout.ts';
import { frequencyText } from './axis.ts';
import type { Readings } from './readings.ts';
import type { Scene } from './scene.ts';

const FIGURES: [label: string, help: string, key: keyof Measurement, unit: string][] = [
  ['SFDR', 'spurious-free dynamic range: the carrier over the largest spur', 'sfdr', 'dB'],
  ['SINAD', 'the carrier over all noise and distortion', 'sinad', 'dB'],
  ['SNR', 'the carrier over all but its harmonics', 'snr', 'dB'],
  ['THD', 'total harmonic distortion', 'thd', 'dBc'],
  ['ENOB', 'effective number of bits', 'enob', 'bits'],
  ['Floor', 'the noise floor', 'noiseFloor', 'dBc'],
  ['Measured', "the carrier's frequency, as measured", 'frequency', ''],
];

/** A tone that repeats exactly has nothing between its lines but the meter's own rounding, which lies below this. */
const LOWEST_FLOOR = -250;

/** In dB of SINAD: uniform dither doubles the power of the phase error, and triangular triples it. */
const DITHER_COST = { uniform: 3, triangular: 5 };

const SILENCE = {
  learn: 'Silence. Choose a lesson, or one of its steps.',
  play: 'Silence. Play the piano, or the keys from A to L.',
  radio: 'Silence. Press Send, or hold Space.',
  bench: 'Silence. Switch the test tone on, or play the keys from A to L.',
};

/** Why there is nothing to measure, if that is so. */
function whyUnmeasured(
  { status, settings, keyer, listening }: Engine,
  { figures }: Scene,
  progress: number,
): string | undefined {
  const { running, source } = status.state;
  const { hop, points } = settings.state;
  if (!running) return 'Audio is off. Press Start audio to hear the test tone and see its spurs.';
  if (listening.state.disguise) return 'The screen is covered during the blind test.';
  if (keyer.gated) return 'Silence: in ASK the sound is on only while Space is down.';
  if (keyer.keys.state.latched?.gain === 0) return 'Silence: the latched symbol has an ACW of 0.';
  if (source === 'off') return SILENCE[settings.state.workspace];
  if (source === 'modem') return 'The modem is sending. The figures need a steady tone.';
  if (figures?.settled) return undefined;
  if (hop && source !== 'chip' && !keyer.keys.state.latched)
    return 'Hopping. The figures need a steady tone.';
  if (source !== 'tone' && source !== 'chip') return 'The figures need one steady note.';
  return `Gathering ${count(points)} samples… ${Math.floor(100 * progress)}%`;
}

/** Whether the error of a very pure sound leaves the screen empty. */
function errorIsBelowAxis({ monitor, settings }: Engine, { main }: Scene): boolean {
  if (monitor.sounding.state.errorGain === null || !monitor.sounding.state.words?.acw || !main) return false;
  return main.trace.spectrum.levels.every((level) => level < -settings.state.range);
}

/** One line on how far the figures can be trusted. */
export function verdict(engine: Engine, scene: Scene, { capture, progress }: Readings): string {
  if (capture) return capture.verdict;
  if (errorIsBelowAxis(engine, scene))
    return 'The error lies below the axis. Range, under View, reaches deeper.';
  const reason = whyUnmeasured(engine, scene, progress);
  if (reason || !scene.figures) return reason ?? '';
  const { status, warnings, sfdrIsNoiseFloor, spurs, points } = scene.figures.measurement;
  const { dither, ditherAmount, correction } = engine.inForce;
  if (status === 'silent') return 'Silence.';
  if (status !== 'ok') return warnings.join(' ');
  if (sfdrIsNoiseFloor) {
    const cost =
      dither === 'none' || ditherAmount < 1 || correction !== 'none'
        ? ''
        : ` Dither costs about ${DITHER_COST[dither]} dB of SINAD.`;
    return `The largest “spur” is only the noise floor at ${count(points)} points: a longer record reads higher.${cost}`;
  }
  if (warnings.length > 0 || spurs.length === 0) return warnings.join(' ');
  return `The largest spur is at ${frequencyText(engine.settings.state, spurs[0].frequency, scene.clock, 5)}.`;
}

/** The headline figures, and a function that updates them. */
export function headlineFigures({ settings, status }: Engine): [HTMLElement, (scene: Scene) => void] {
  const values = FIGURES.map(() => el('span', {}, '—'));
  const cells = FIGURES.map(([label, title, key, unit], k) =>
    term(label, { 'data-figure': key, title }, values[k], unit && el('small', {}, ` ${unit}`)),
  );
  const list = el('dl', { class: 'figures' }, ...cells);
  const textOf = (key: keyof Measurement, value: number | null | undefined, clock: number): string => {
    if (typeof value !== 'number') return fixed(value);
    if (key === 'frequency') return frequencyText(settings.state, value, clock, 7);
    return key === 'noiseFloor' && value < LOWEST_FLOOR ? `<${fixed(LOWEST_FLOOR, 0)}` : fixed(value);
  };
  let shownFor = status.state.clearings;
  const show = ({ figures, clock }: Scene): void => {
    // A record that spans a change describes neither setting, so the test tone's last figures stay, dimmed.
    const stale = figures !== null && !figures.settled;
    list.classList.toggle('stale', stale);
    const { source, clearings } = status.state;
    if (stale && source === 'tone' && clearings === shownFor && !settings.state.hop) return;
    shownFor = clearings;
    FIGURES.forEach(([, , key], k) => {
      const value = stale ? null : (figures?.measurement[key] as number | null | undefined);
      setText(values[k], textOf(key, value, clock));
    });
  };
  return [list, show];
}
