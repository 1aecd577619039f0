import { type Hertz, UNITY_ACW } from '../../core/words.ts';
import { converterWords } from '../../hardware/ad9837/converter.ts';
import { ChipRegisters, type ChipWrite, CONTROL } from '../../hardware/ad9837/registers.ts';
import { MixerEvent } from '../../render/mixer/events.ts';
import type { Source, SourceSwitch } from '../source-switch.ts';
import { Store } from '../store.ts';

const AHEAD_SECONDS = 2;
const MOST_WRITES_A_TICK = 32_768;

export interface ChipProgram {
  writes: ChipWrite[];
  /** MCLK. */
  clock: Hertz;
  /** One code in so many is played. */
  stride: number;
}

/** Plays the AD9837 model's own codes, one for each sample of the sound card, until something replaces it. */
export class ChipPlayer implements Source {
  readonly playing = new Store({ program: null as ChipProgram | null });
  private registers = new ChipRegisters();
  private start = 0;
  private next = 0;

  constructor(private readonly conductor: SourceSwitch) {}

  play(program: ChipProgram): void {
    const { conductor } = this;
    conductor.begin('chip');
    [this.registers, this.start, this.next] = [new ChipRegisters(), conductor.soonest(), 0];
    // A reset and its release leave the converter as it is at power-up.
    for (const control of [CONTROL.RESET, 0])
      conductor.link.cue([this.start, MixerEvent.chip, 0, 0, control]);
    conductor.link.cue([this.start, MixerEvent.chipFade, UNITY_ACW, conductor.fadeSamples, 0]);
    this.playing.set({ program });
    this.tick();
  }

  stop(): void {
    this.conductor.stop('chip');
  }

  tick(): void {
    const { conductor, registers } = this;
    const { program } = this.playing.state;
    if (!program) return;
    const { writes, stride } = program;
    const until = conductor.ahead(AHEAD_SECONDS);
    for (
      const last = Math.min(writes.length, this.next + MOST_WRITES_A_TICK);
      this.next < last;
      this.next++
    ) {
      const at = this.start + Math.ceil(writes[this.next].at / stride);
      if (at > until) return;
      registers.write(writes[this.next].word);
      conductor.link.cue([at, MixerEvent.chip, ...converterWords(registers, stride)]);
    }
  }

  end(): void {
    this.playing.set({ program: null });
  }
}
