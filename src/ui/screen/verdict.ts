import { MOST_SIGNAL_TO_ERROR } from '../../analysis/error-measurement.ts';
import { isSlowToModel, MOST_MODELLED_BITS } from '../../analysis/error-model.ts';
import type { Engine } from '../../engine/engine.ts';
import { MOST_MEASURED_VOICES } from '../../engine/renderer/protocol.ts';
import { count } from '../format.ts';
import { frequencyText } from './axis.ts';
import type { Readings } from './readings.ts';
import type { Scene } from './scene.ts';

/** In dB of SINAD: uniform dither doubles the power of the phase error, and triangular triples it. */
const DITHER_COST = { uniform: 3, triangular: 5 };

const SILENCE = {
  learn: 'Silence. Choose a lesson, or one of its steps.',
  play: 'Silence. Play the piano, or the letter keys.',
  radio: 'Silence. Press Send, or hold Space.',
  bench: 'Silence. Switch the test tone on, or play the letter keys.',
};

const AUDIO_OFF = {
  learn: 'Audio is off. Press Start audio to hear the test tone and see its spurs.',
  play: 'Audio is off. Play the piano, or the letter keys, to start it.',
  radio: 'Audio is off. Press Start audio to hear the carrier.',
  bench: 'Audio is off. Press Start audio to hear the test tone and see its spurs.',
};

/** The bits of a 32-bit float's significand, and its sign. */
const FLOAT_BITS = 25;

/** Why there is nothing to measure, if that is so. */
function whyNothing({ status, settings, keyer, listening }: Engine): string | undefined {
  const { running, source } = status.state;
  if (!running) return AUDIO_OFF[settings.state.workspace];
  if (listening.state.disguise) return 'The screen is covered during the blind test.';
  if (keyer.gated) return 'Silence: in ASK the sound is on only while Space is down or a digit is latched.';
  if (keyer.keys.state.latched?.gain === 0) return 'Silence: the latched symbol has an ACW of 0.';
  return source === 'off' ? SILENCE[settings.state.workspace] : undefined;
}

/** What the ideal leaves out, or takes in. Each is brief, since a second line would shrink the plot. */
function caveats({ monitor, settings }: Engine): string[] {
  const { nco, lead } = monitor.sounding.state;
  const sentences = [
    nco.waveform !== 'sine' && 'The ideal is the table smoothed, aliases and all.',
    lead === 'voices' && settings.state.fmDepth > 0 && 'The second NCO’s own error is not counted.',
    nco.amplitudeBits > FLOAT_BITS && 'Rounding to 32-bit floats is counted.',
  ];
  return sentences.filter((sentence) => sentence !== false);
}

function errorVerdict(engine: Engine, { error }: Scene, { overloaded }: Readings): string {
  const { nco, errorGain } = engine.monitor.sounding.state;
  const { points, workspace } = engine.settings.state;
  if (error === null) {
    if (overloaded)
      return `Too much is sounding: the error is measured for up to ${MOST_MEASURED_VOICES} voices, so that the sound never breaks up.`;
    if (isSlowToModel(nco) && errorGain === null)
      return `Past B = ${MOST_MODELLED_BITS}, this waveform’s error is measured only while Error only is on.`;
    return `Gathering ${count(points)} samples with these settings…`;
  }
  if (error === 'silent') return engine.sources.current === 'notes' ? SILENCE[workspace] : 'Silence.';
  if (error === 'short') return `The sound is too low for ${count(points)} points: choose more.`;
  if (error.signalToError > MOST_SIGNAL_TO_ERROR) return 'The error is too small to measure.';
  const noise = error.line.frequency === null ? ['The “line” is only the noise floor.'] : [];
  return [...noise, ...caveats(engine)].join(' ') || 'The error is all that differs from exact sines.';
}

/** Whether the error of a very pure sound leaves the screen empty. */
function errorIsBelowAxis({ monitor, settings }: Engine, { main }: Scene): boolean {
  if (monitor.sounding.state.errorGain === null || !monitor.sounding.state.words?.acw || !main) return false;
  return main.trace.spectrum.levels.every((level) => level < -settings.state.range);
}

/** One line on how far the figures can be trusted. */
export function verdict(engine: Engine, scene: Scene, readings: Readings): string {
  const { capture, progress } = readings;
  if (capture) return capture.verdict;
  if (errorIsBelowAxis(engine, scene))
    return 'The error lies below the axis. Range, under View, reaches deeper.';
  const reason = whyNothing(engine);
  if (reason) return reason;
  if (scene.showsError) return errorVerdict(engine, scene, readings);
  if (!scene.figures?.settled)
    return `Gathering ${count(engine.settings.state.points)} samples… ${Math.floor(100 * progress)}%`;
  const { status, warnings, sfdrIsNoiseFloor, spurs, points } = scene.figures.measurement;
  const { dither, ditherAmount, correction } = engine.inForce;
  if (status === 'silent') return 'Silence.';
  if (status !== 'ok') {
    const chip =
      engine.sources.current === 'chip' ? ['The AD9837 has no ideal to measure its error against.'] : [];
    return [...warnings, ...chip].join(' ');
  }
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
