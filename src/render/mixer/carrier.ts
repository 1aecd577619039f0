import type { Datapath } from '../../core/datapath.ts';
import { KIND } from '../../core/portable/event.ts';
import { ACW_SLOT, FCW_SLOT, PCW_SLOT, RESET_SLOT, WORDS_SIZE } from '../../core/portable/registers.ts';
import { checkNumbers, registerRanges } from '../../core/registers.ts';
import type { Mix } from '../../core/sample-stream.ts';
import type { WordListener } from '../../core/word-trace.ts';
import { ACW_FIELD } from '../../core/words.ts';
import { GAIN, PHASE, SHIFT } from '../../instrument/portable/slots.ts';
import { FRACTION, OFFSET } from '../../instrument/voice-events.ts';
import { Oscillator, type OscillatorSnapshot } from '../../kernel/oscillator.ts';
import { MixerEvent, Slot } from './events.ts';
import { FADE_RANGES, Fade, type FadeSnapshot } from './fade.ts';

/** A key's change of amplitude takes this long, since a step would click. */
const KEY_EDGE_SECONDS = 0.005;

/** The words as written, and what keying adds to them. */
const WORD_RANGES = {
  fcw: FRACTION,
  pcw: FRACTION,
  acw: ACW_FIELD,
  shift: OFFSET,
  phase: OFFSET,
  gain: FRACTION,
};
const WORD_KEYS = Object.keys(WORD_RANGES) as (keyof typeof WORD_RANGES)[];
const [FCW, PCW, ACW, KEYED_SHIFT, KEYED_PHASE, KEYED_GAIN] = WORD_KEYS.keys();

export interface CarrierSnapshot {
  nco: OscillatorSnapshot;
  words: Record<keyof typeof WORD_RANGES, number>;
  fade: FadeSnapshot;
}

export function checkCarrierSnapshot(name: string, value: unknown, datapath: Datapath): CarrierSnapshot {
  return checkNumbers(name, { nco: registerRanges(datapath), words: WORD_RANGES, fade: FADE_RANGES }, value);
}

/** The single NCO that plays the test tone and the modem. */
export class Carrier {
  readonly fade = new Fade();
  private readonly oscillator: Oscillator;
  private readonly keyEdge: number;
  private readonly words = Float64Array.of(0, 0, 0, 0, 0, 1);
  private readonly packed = new Float64Array(WORDS_SIZE).fill(Number.NaN);

  constructor(datapath: Datapath, clock: number) {
    this.oscillator = new Oscillator(datapath);
    this.keyEdge = Math.round(KEY_EDGE_SECONDS * clock);
    this.write(0);
  }

  configure(datapath: Datapath): void {
    this.oscillator.configure(datapath);
    this.write(0);
  }

  /** Takes a `words`, `reset`, `fade` or `key` event. */
  apply(event: Float64Array): void {
    const { words } = this;
    const kind = event[KIND];
    let edge = -1;
    if (kind === MixerEvent.words) {
      if (event[Slot.fcw] >= 0) words[FCW] = event[Slot.fcw];
      if (event[Slot.pcw] >= 0) words[PCW] = event[Slot.pcw];
      if (event[Slot.acw] >= 0) {
        words[ACW] = event[Slot.acw];
        edge = 0;
      }
    } else if (kind === MixerEvent.fade) {
      words[ACW] = event[Slot.target];
      edge = event[Slot.samples] | 0;
    } else if (kind === MixerEvent.key) {
      words[KEYED_SHIFT] = event[SHIFT];
      words[KEYED_PHASE] = event[PHASE];
      words[KEYED_GAIN] = event[GAIN];
      edge = this.keyEdge;
    }
    if (edge >= 0) this.fade.begin(Math.round(words[ACW] * words[KEYED_GAIN]) | 0, edge);
    this.write(kind === MixerEvent.reset ? 1 : 0);
  }

  render(cos: Mix, sin: Mix, from: number, to: number, listener?: WordListener): void {
    const { fade, oscillator } = this;
    let start = from;
    for (; start < to && fade.moving; start++) {
      oscillator.render(cos, sin, start, start + 1, listener);
      fade.elapsed++;
      this.write(0);
    }
    if (start < to) oscillator.render(cos, sin, start, to, listener);
  }

  snapshot(): CarrierSnapshot {
    const words = Object.fromEntries(WORD_KEYS.map((key, k) => [key, this.words[k]]));
    return {
      nco: this.oscillator.snapshot(),
      words: words as CarrierSnapshot['words'],
      fade: this.fade.snapshot(),
    };
  }

  restore({ nco, words, fade }: CarrierSnapshot): void {
    this.oscillator.restore(nco);
    for (let k = 0; k < WORD_KEYS.length; k++) this.words[k] = words[WORD_KEYS[k]];
    Object.assign(this.fade, fade);
  }

  dispose(): void {
    this.oscillator.dispose();
  }

  private write(reset: 0 | 1): void {
    const { words, packed } = this;
    const cycles = words[FCW] + words[KEYED_SHIFT];
    const turns = words[PCW] + words[KEYED_PHASE];
    packed[FCW_SLOT] = cycles - Math.floor(cycles);
    packed[PCW_SLOT] = turns - Math.floor(turns);
    packed[ACW_SLOT] = this.fade.acw;
    packed[RESET_SLOT] = reset;
    this.oscillator.applyPacked(packed);
  }
}
