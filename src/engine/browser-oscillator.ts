import type { SampleBlock } from '../audio/protocol.ts';
import { fcwToFrequency } from '../core/words.ts';
import type { AudioDevice } from './audio-device.ts';
import { type Settings, toneFcw } from './settings/settings.ts';
import type { SourceSwitch } from './source-switch.ts';
import { Emitter, Store } from './store.ts';

/** The browser's own OscillatorNode, running unheard at the test tone's frequency for as long as that sounds. */
export class BrowserOscillator {
  readonly power = new Store({ on: false });
  /** Its samples, which peak at 1. */
  readonly blocks = new Emitter<SampleBlock>();
  private running: ReturnType<AudioDevice['openOscillator']> | undefined;

  constructor(
    private readonly device: AudioDevice,
    private readonly settings: Settings,
    sources: SourceSwitch,
  ) {
    settings.watch(['cycles', 'accumulatorBits'], () => this.retune());
    sources.status.watch(['source'], ({ source }) => source !== 'tone' && this.setOn(false));
  }

  setOn(on: boolean): void {
    if (on === this.power.state.on) return;
    this.running?.stop();
    this.running = on ? this.device.openOscillator((block) => this.blocks.emit(block)) : undefined;
    this.retune();
    this.power.set({ on });
  }

  private retune(): void {
    this.running?.tune(
      fcwToFrequency(toneFcw(this.settings.state), this.device.clock, this.settings.state.accumulatorBits),
    );
  }
}
