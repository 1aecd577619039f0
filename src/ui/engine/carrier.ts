// The page's single NCO: it plays the test tone.
import { PhasewheelNode } from '../../audio/phasewheel-node.ts';
import { frequencyToFcw, turnsToPcw } from '../../core/words.ts';
import { session } from '../state/session.ts';
import { settings, toneFcw } from '../state/settings.ts';
import { report } from '../widgets/notice.ts';
import { context } from './context.ts';
import { Fader } from './fader.ts';
import { BUS_FULL_SCALE, bus, startAudio } from './output.ts';
import { Source } from './source.ts';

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
  if (use === 'off') return undefined;
  const cycles = Math.min(0.5, noteFrequency / context.sampleRate);
  return keyedWords(frequencyToFcw(cycles, 1, settings.state.accumulatorBits)).fcw;
}

function writeWords(): void {
  const fcw = soundingFcw();
  if (fcw === undefined || session.state.carrier !== 'tone') return;
  carrier.node.write({ ...keyedWords(0), fcw }).catch(report);
}

export function playTestTone(): void {
  startAudio();
  session.set({ carrier: 'tone' });
}

settings.watch(['cycles', 'accumulatorBits'], writeWords);
session.watch(['carrier', 'keyed'], writeWords);
session.watch(['carrier', 'errorOnly'], ({ carrier: use, errorOnly }) => {
  fader.fadeTo(use !== 'tone' || errorOnly ? 0 : BUS_FULL_SCALE);
});
carrier.onrestart = writeWords;
