import type { NcoSettings } from '../../../core/settings.ts';
import { type Engine, plainTone } from '../../../engine/engine.ts';
import { TONE_KEYS } from '../../../engine/settings/fields.ts';
import { Store } from '../../../engine/store.ts';
import { cyclesOf, type LessonTone } from '../lesson-tone.ts';
import { nextBits, ROUNDS, type Round, SOUNDS } from './staircase.ts';

/** What plain truncation is to be told from: a clean tone, or a dithered one. */
export type TestKind = 'spurs' | 'dither';

const WIDTHS = { accumulatorBits: 32, amplitudeBits: 24 };
/** Its spurs lie between its harmonics, where the ear is keenest. */
const TONE: LessonTone = { hertz: 750, sawtooth: 3.382 };

/** Plain truncation and what it is compared with. Both have the same power, since phase error changes no level. */
function pair(kind: TestKind, phaseBits: number): Partial<NcoSettings>[] {
  const plain = { ...WIDTHS, phaseBits };
  // A table that took longer to build would lengthen the silence before one of them.
  const clean = { ...plain, phaseBits: Math.max(12, phaseBits), correction: 'feedforward2' as const };
  return [plain, kind === 'spurs' ? clean : { ...plain, dither: 'uniform' }];
}

/** Rounds of odd one out, at the listener's own pace. Whatever else takes over the sound only pauses it. */
export class BlindTest extends Store<{
  kind: TestKind;
  underWay: boolean;
  rounds: Round[];
  /** The sounds of this round that have been heard. */
  heard: number[];
  playing: number | null;
}> {
  private odd = 0;
  private sounds: Partial<NcoSettings>[] = [];

  constructor(private readonly engine: Engine) {
    super({ kind: 'spurs', underWay: false, rounds: [], heard: [], playing: null });
    engine.listening.watch(['disguise'], ({ disguise }) => disguise || this.set({ playing: null }));
    // Bench would show the datapath, and undo, a preset or a program change would alter one sound of the three.
    engine.settings.watch(['workspace', ...TONE_KEYS, 'output', 'hop', 'keying'], () =>
      engine.listening.set({ disguise: null }),
    );
  }

  start(): Promise<void> {
    this.set({ underWay: true, rounds: [] });
    return this.startRound();
  }

  stop(): void {
    this.set({ underWay: false });
    this.engine.tone.stop();
  }

  /** Every change passes through the same silence, also one between two equal sounds. */
  listen(sound: number): Promise<void> {
    const { engine } = this;
    const { device, sources, settings, listening, clock } = engine;
    sources.startAudio();
    return device.dip(() => {
      const { underWay, rounds, heard } = this.state;
      if (!underWay) return;
      const cycles = cyclesOf(TONE, clock, { ...WIDTHS, phaseBits: nextBits(rounds) });
      const shown = { ...plainTone(), ...WIDTHS, cycles };
      if (listening.state.disguise) settings.set(shown, 'untracked');
      else engine.demonstrate(shown);
      listening.set({ disguise: { ...this.sounds[sound] } });
      this.set({ playing: sound, heard: [...new Set([...heard, sound])] });
    });
  }

  async answer(sound: number): Promise<void> {
    const { rounds } = this.state;
    this.set({ rounds: [...rounds, { bits: nextBits(rounds), right: sound === this.odd }] });
    if (rounds.length + 1 < ROUNDS) await this.startRound();
    else this.stop();
  }

  /** Either of the pair may be the odd one, and it may be in any place. */
  private startRound(): Promise<void> {
    const both = pair(this.state.kind, nextBits(this.state.rounds));
    const [odd, usual] = Math.random() < 0.5 ? both : both.reverse();
    this.odd = Math.floor(Math.random() * SOUNDS);
    this.sounds = Array.from({ length: SOUNDS }, (_, sound) => (sound === this.odd ? odd : usual));
    this.set({ heard: [] });
    return this.listen(0);
  }
}
