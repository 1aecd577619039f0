import { defaultsOf } from '../base/fields.ts';
import type { Datapath } from '../core/datapath.ts';
import type { WordListener } from '../core/word-trace.ts';
import { Source, type SourceOptions } from '../kernel/client.ts';
import { EVENT } from '../kernel/portable/bus.ts';
import * as synthPorts from './portable/synth-ports.ts';
import type { Conductor } from './portable/voice-allocator.ts';
import { type Choir, rampLength } from './portable/voice-bank.ts';
import { SETTING_KEYS, settingEvents } from './synth-events.ts';
import { type SynthSnapshot, snapshotNames } from './synth-snapshot.ts';
import { VOICE_FIELDS, type VoiceSettings } from './voice-settings.ts';

export { HEADROOM_BITS } from './portable/codes.ts';
export { checkSynthSnapshot, type SynthSnapshot } from './synth-snapshot.ts';

const STATE_BYTES = 448 * 1024;

/**
 * Many NCOs added together, on the kernel where there is one. It trusts its caller, allocates nothing while it
 * renders, and its output does not depend on how the samples are split between calls.
 */
export class Synth extends Source<typeof synthPorts> {
  private readonly choir: Choir;
  private readonly conductor: Conductor;
  private readonly ramp: number;
  /** Samples that have passed, and are not yet in the caller's buffers. */
  private owed = 0;

  constructor(datapath: Datapath, clock: number, options: SourceOptions = {}) {
    super(datapath, synthPorts, STATE_BYTES, options);
    const { ports, mixer } = this.backend;
    this.choir = ports.newChoir(mixer, clock);
    this.conductor = ports.newConductor(this.choir, datapath.settings.seed);
    this.ramp = rampLength(clock);
    this.applySettings(defaultsOf(VOICE_FIELDS));
  }

  /** Voices that sound now, those that are fading out included. */
  get sounding(): number {
    return this.backend.ports.countVoices(this.choir);
  }

  configure(datapath: Datapath): void {
    const previous = this.datapath;
    this.catchUp();
    const seed = this.change(datapath);
    this.backend.ports.rescaleVoices(
      this.conductor,
      previous.modulus,
      datapath.keepsErrorsOf(previous),
      seed,
    );
  }

  /** Takes one SynthEvent. */
  apply(event: Float64Array): void {
    const { backend } = this;
    backend.enter();
    backend.cells.set(event, EVENT);
    backend.ports.applyEvent(this.conductor);
  }

  /** Adds integer samples `from` to `to` − 1 to the buffers. */
  render(
    cos: Float64Array | null,
    sin: Float64Array | null,
    from: number,
    to: number,
    listener?: WordListener,
  ): void {
    this.renderLater(cos, sin, from, to, listener);
    if (this.owed > 0) this.pay(cos, sin, to);
  }

  /**
   * As `render`, for a stretch that ends at an event within a block. Its samples may be missing until `render` has
   * carried on from `to` with the same buffers, and in return the event costs only the voices that it touches.
   */
  renderLater(
    cos: Float64Array | null,
    sin: Float64Array | null,
    from: number,
    to: number,
    listener?: WordListener,
  ): void {
    const { ports } = this.backend;
    this.begin(cos, sin);
    for (let start = from; start < to; ) {
      const count = ports.advance(this.choir, to - start);
      if (listener) this.tellVoices(listener, start, count);
      this.owed += count;
      start += count;
      if (ports.placeOf(this.choir) === this.ramp) this.pay(cos, sin, start);
    }
  }

  snapshot(): SynthSnapshot {
    const { backend, choir, conductor } = this;
    const { ports } = backend;
    const names = snapshotNames(this.datapath);
    this.catchUp();
    const settings = backend.read(ports.contourOf(choir), SETTING_KEYS);
    return {
      settings: { ...settings, mono: settings.mono === 1 },
      mix: backend.read(choir, names.mix),
      voices: Array.from({ length: this.sounding }, (_, index) => {
        const voice = ports.voiceAt(choir, index);
        return Object.assign(backend.read(voice, names.voice), {
          modulator: backend.read(ports.modulatorOf(voice), names.nco),
        });
      }),
      monoKeys: Array.from({ length: ports.countKeys(conductor) }, (_, index) =>
        backend.read(ports.keyAt(conductor, index), names.key),
      ),
    };
  }

  /** `snapshot` was taken, or checked, under the present datapath's settings and at the same clock. */
  restore({ settings, mix, voices, monoKeys }: SynthSnapshot): void {
    const { backend, choir, conductor } = this;
    const { ports } = backend;
    const names = snapshotNames(this.datapath);
    this.applySettings(settings);
    backend.write(choir, names.mix, mix);
    for (const [index, numbers] of voices.entries()) {
      const voice = ports.voiceAt(choir, index);
      backend.write(voice, names.voice, numbers);
      backend.write(ports.modulatorOf(voice), names.nco, numbers.modulator);
    }
    for (const [index, key] of monoKeys.entries())
      backend.write(ports.keyAt(conductor, index), names.key, key);
    ports.resume(conductor, voices.length, monoKeys.length);
  }

  private applySettings(settings: VoiceSettings): void {
    for (const event of settingEvents(0, settings)) this.apply(Float64Array.from(event));
  }

  private catchUp(): void {
    this.backend.enter();
    this.backend.ports.playAll(this.choir);
  }

  /** Delivers what is owed, which ends before sample `to` of the buffers. */
  private pay(cos: Float64Array | null, sin: Float64Array | null, to: number): void {
    const { owed } = this;
    this.catchUp();
    this.deliver(cos, sin, to - owed, to, this.backend.ports.placeOf(this.choir) - owed);
    this.owed = 0;
  }

  private tellVoices(listener: WordListener, from: number, count: number): void {
    const { ports } = this.backend;
    const latest = ports.latestVoice(this.choir);
    const end = listener.everyVoice ? this.sounding : latest + 1;
    for (let index = listener.everyVoice ? 0 : Math.max(0, latest); index < end; index++) {
      ports.traceVoice(this.choir, index, count);
      this.tell(listener, from, from + count, index === latest);
    }
  }
}
