// The page's single NCO: it plays the test tone, and is lent to the modem.
import { PhasewheelNode } from '../../audio/phasewheel-node.ts';
import { fcwToFrequency, frequencyToFcw, turnsToPcw, UNITY_ACW } from '../../core/words.ts';
import { session } from '../state/session.ts';
import { settings, toneFcw } from '../state/settings.ts';
import { report } from '../widgets/notice.ts';
import { context, currentSample } from './context.ts';
import { Fader } from './fader.ts';
import { BUS_FULL_SCALE, bus, startAudio } from './output.ts';
import { Source } from './source.ts';
import { keyingAt, logKeyings } from './word-log.ts';

/** The carrier's samples at full scale, whether or not they are being heard. */
export const carrierOutlet = new GainNode(context);
export const carrier = new Source((options) => new PhasewheelNode(context, options), carrierOutlet);

const fader = new Fader(0);
carrierOutlet.connect(fader.node).connect(bus);

/** The words of a carrier at `fcw`, with the live keying applied. */
export function keyedWords(fcw: number): { fcw: number; pcw: number; acw: number } {
  const bits = settings.state.accumulatorBits;
  const { shift, phase, acw } = session.state.keyed;
  const offset = frequencyToFcw(Math.max(-0.5, Math.min(0.5, shift / context.sampleRate)), 1, bits);
  return { fcw: (fcw + offset) % 2 ** bits, pcw: turnsToPcw(phase, bits), acw };
}

/** The keyed FCW that is sounding, or that starting audio would play; undefined if there is none. */
export function soundingFcw(): number | undefined {
  const { carrier: use, noteFrequency, running } = session.state;
  if (use === 'tone' || !running) return keyedWords(toneFcw()).fcw;
  if (use !== 'note') return undefined;
  const cycles = Math.min(0.5, noteFrequency / context.sampleRate);
  return keyedWords(frequencyToFcw(cycles, 1, settings.state.accumulatorBits)).fcw;
}

let lent = false;

function writeWords(): void {
  const { carrier: use, keyed } = session.state;
  const wasLent = lent;
  lent = use === 'modem';
  if (lent && wasLent) return;
  if (wasLent) carrier.node.cancel().catch(report);
  const fcw = use === 'off' ? undefined : soundingFcw();
  if (lent) carrier.node.write({ acw: 0 }).catch(report);
  else if (use === 'tone') carrier.node.write({ ...keyedWords(0), fcw }).catch(report);

  const at = currentSample();
  const frequency =
    fcw === undefined
      ? keyingAt(at).frequency
      : fcwToFrequency(fcw, context.sampleRate, settings.state.accumulatorBits);
  const amplitude = fcw === undefined ? 0 : keyed.acw / UNITY_ACW;
  // After a transmission's own last entry, another would only hide its symbols from the plot.
  const ended =
    amplitude === 0 && keyingAt(Number.POSITIVE_INFINITY).at <= at && keyingAt(at).amplitude === 0;
  if (!ended) logKeyings([{ at, frequency, phase: keyed.phase, amplitude }]);
}

export function playTestTone(): void {
  startAudio();
  session.set({ carrier: 'tone' });
}

settings.watch(['cycles', 'accumulatorBits'], writeWords);
session.watch(['carrier', 'keyed', 'noteFrequency'], writeWords);
session.watch(['carrier', 'errorOnly'], ({ carrier: use, errorOnly }) => {
  fader.fadeTo(use === 'modem' || (use === 'tone' && !errorOnly) ? BUS_FULL_SCALE : 0);
});
// A transmission's queue is lost with the processor.
carrier.onrestart = () => (lent ? session.set({ carrier: 'off' }) : writeWords());
