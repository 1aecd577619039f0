import { turnsToPcw, UNITY_ACW } from '../../core/words.ts';
import { MixerEvent } from '../../render/mixer/events.ts';
import { soon } from '../renderer/protocol.ts';
import { toneFcw } from '../settings/settings.ts';
import type { SourceSwitch } from '../source-switch.ts';

/** One steady NCO at the frequency of the settings. It keeps nothing but them. */
export class TestTone {
  constructor(private readonly conductor: SourceSwitch) {
    conductor.settings.watch(['cycles', 'tonePhase', 'accumulatorBits'], () => {
      if (conductor.source === 'tone') this.writeWords(soon());
    });
  }

  /** Does nothing if it is sounding already. */
  play(): void {
    if (this.conductor.source !== 'tone') this.restart();
  }

  /** Lets whatever the carrier was playing fade out, then begins with an empty accumulator. */
  restart(): void {
    const { conductor } = this;
    const { link, fadeSamples } = conductor;
    conductor.begin('tone');
    const at = soon(fadeSamples);
    this.writeWords(at);
    link.cue([at, MixerEvent.reset, 0, 0, 0]);
    link.cue([at, MixerEvent.fade, UNITY_ACW, fadeSamples, 0]);
  }

  stop(): void {
    this.conductor.stop('tone');
  }

  private writeWords(at: number): void {
    const { link, settings } = this.conductor;
    const { accumulatorBits, tonePhase } = settings.state;
    const [fcw, pcw] = [toneFcw(settings.state), turnsToPcw(tonePhase, accumulatorBits)];
    // Words that await a restart would undo these.
    link.drop([MixerEvent.words]);
    link.cue([at, MixerEvent.words, fcw / 2 ** accumulatorBits, pcw / 2 ** accumulatorBits, Number.NaN]);
  }
}
