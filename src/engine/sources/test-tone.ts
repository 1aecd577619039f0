import { turnsToPcw, UNITY_ACW } from '../../core/words.ts';
import { MixerEvent } from '../../render/mixer/events.ts';
import { soon } from '../renderer/protocol.ts';
import type { RendererClient } from '../renderer-client.ts';
import { type Settings, toneFcw } from '../settings/settings.ts';
import type { SourceSwitch } from '../source-switch.ts';

/** One steady NCO at the frequency of the settings. It keeps nothing but them. */
export class TestTone {
  constructor(
    private readonly renderer: RendererClient,
    private readonly settings: Settings,
    private readonly sources: SourceSwitch,
  ) {
    settings.watch(['cycles', 'tonePhase', 'accumulatorBits'], () => {
      if (sources.current === 'tone') this.writeWords(soon());
    });
  }

  /** Does nothing if it is sounding already. */
  play(): void {
    if (this.sources.current !== 'tone') this.restart();
  }

  /** Lets whatever the carrier was playing fade out, then begins with an empty accumulator. */
  restart(): void {
    const { fadeSamples } = this.sources;
    this.sources.begin('tone');
    const at = soon(fadeSamples);
    this.writeWords(at);
    this.renderer.post([at, MixerEvent.reset, 0, 0, 0]);
    this.renderer.post([at, MixerEvent.fade, UNITY_ACW, fadeSamples, 0]);
  }

  stop(): void {
    this.sources.stop('tone');
  }

  private writeWords(at: number): void {
    const { accumulatorBits, tonePhase } = this.settings.state;
    const fcw = toneFcw(this.settings.state) / 2 ** accumulatorBits;
    const pcw = turnsToPcw(tonePhase, accumulatorBits) / 2 ** accumulatorBits;
    // Words that await a restart would undo these.
    this.renderer.drop([MixerEvent.words]);
    this.renderer.post([at, MixerEvent.words, fcw, pcw, Number.NaN]);
  }
}
