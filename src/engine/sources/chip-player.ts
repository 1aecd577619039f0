import { type Hertz, UNITY_ACW } from '../../core/words.ts';
import { converterWords } from '../../hardware/ad9837/converter.ts';
import { ChipRegisters, type ChipWrite, CONTROL } from '../../hardware/ad9837/registers.ts';
import { MixerEvent } from '../../render/mixer/events.ts';
import type { RendererClient } from '../renderer-client.ts';
import { type Scheduler, stepwise } from '../scheduler.ts';
import type { Source, SourceSwitch } from '../source-switch.ts';
import { Store } from '../store.ts';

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

  constructor(
    private readonly renderer: RendererClient,
    private readonly scheduler: Scheduler,
    private readonly sources: SourceSwitch,
  ) {}

  play(program: ChipProgram): void {
    this.sources.begin('chip');
    this.playing.set({ program });
    this.scheduler.start('chip', stepwise(this.steps(program, this.scheduler.soonest())));
  }

  stop(): void {
    this.sources.stop('chip');
  }

  end(): void {
    this.playing.set({ program: null });
  }

  private *steps({ writes, stride }: ChipProgram, start: number): Generator<number, void> {
    // A reset and its release leave the converter as it is at power-up.
    for (const control of [CONTROL.RESET, 0]) this.renderer.post([start, MixerEvent.chip, 0, 0, control]);
    this.renderer.post([start, MixerEvent.chipFade, UNITY_ACW, this.sources.fadeSamples, 0]);
    const registers = new ChipRegisters();
    for (const write of writes) {
      const at = start + Math.ceil(write.at / stride);
      yield at;
      registers.write(write.word);
      this.renderer.post([at, MixerEvent.chip, ...converterWords(registers, stride)]);
    }
  }
}
