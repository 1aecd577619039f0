import { InputError, quote } from '../base/errors.ts';
import { checkKeys } from '../base/fields.ts';
import {
  type ControlEvent,
  type ControlWords,
  checkEvent,
  packEvents,
  WORD_NAMES,
} from '../core/control-words.ts';
import { NOW } from '../core/event-queue.ts';
import { frequencyToFcw, type Hertz } from '../core/words.ts';
import type { AudioHost } from './host.ts';
import { refuseSeconds } from './sample-time.ts';
import { InputParams, signalInputs } from './signal-inputs.ts';
import { SourceNode, type SourceOptions } from './source-node.ts';

/**
 * One NCO (numerically controlled oscillator) in an AudioWorklet, clocked by the context's sample rate. You play it
 * by writing its control words: the FCW sets the frequency, the PCW the phase and the ACW the amplitude.
 *
 * Times are the context's sample numbers. Events that arrive late apply at once, in order of time. Bad input
 * rejects with an `InputError`, and the sound goes on.
 *
 * @example
 * const nco = new PhasewheelNode(context, { accumulatorBits: 24, phaseBits: 8 });
 * nco.connect(context.destination);
 * nco.write({ fcw: nco.fcwFor(440), acw: 8192 });
 */
export class PhasewheelNode extends SourceNode {
  private readonly params = new InputParams(this.processorClient);

  /** `context` is an AudioContext, an OfflineAudioContext or a Tone.js context. */
  constructor(context: AudioHost, options: SourceOptions = {}) {
    super(context, 'phasewheel-nco', options, signalInputs(3));
  }

  /** Hertz added to the FCW's frequency, at audio rate. */
  get frequency(): AudioParam {
    return this.params.get('frequency');
  }

  /** Degrees added to the PCW, at audio rate. */
  get phase(): AudioParam {
    return this.params.get('phase');
  }

  /** A factor on the ACW, at audio rate. The product is held within 0 to 65536. */
  get amplitude(): AudioParam {
    return this.params.get('amplitude');
  }

  /** The FCW nearest to a frequency in hertz, for this node's sample rate and `accumulatorBits`. */
  fcwFor(frequency: Hertz): number {
    return frequencyToFcw(frequency, this.context.sampleRate, this.settings.accumulatorBits);
  }

  /**
   * Writes control words at sample `at`, or now. A word that is left out keeps its value. Resolves with the number
   * of the next sample that the worklet was to render when the words reached it: an earlier `at` was late.
   */
  async write(words: ControlWords, at?: number): Promise<number> {
    const { accumulatorBits } = this.settings;
    checkKeys('words', WORD_NAMES, words);
    refuseSeconds('at', at);
    checkEvent('words', { ...words, at: at ?? 0 }, accumulatorBits);
    return this.sendEvents(packEvents([{ ...words, at: at ?? NOW }], accumulatorBits));
  }

  /** Queues timed control words, written as in a job file. If one is bad, none is queued. Resolves as `write` does. */
  async schedule(events: readonly ControlEvent[]): Promise<number> {
    const { accumulatorBits } = this.settings;
    if (!Array.isArray(events)) throw new InputError(`events must be a list, not ${quote(events)}`);
    const checked = Array.from(events, (event, k) => {
      const name = `events[${k}]`;
      refuseSeconds(`${name}.at`, event?.at);
      return checkEvent(name, event, accumulatorBits);
    });
    return this.sendEvents(packEvents(checked, accumulatorBits));
  }

  override dispose(): void {
    this.params.dispose();
    super.dispose();
  }
}
