import { messageOf } from '../base/errors.ts';
import { EVERY_NOTE, VoiceEvent } from '../instrument/voice-events.ts';
import { MixerEvent } from '../render/mixer/events.ts';
import type { AudioDevice } from './audio-device.ts';
import { type RendererReport, soon } from './renderer/protocol.ts';
import type { RendererClient } from './renderer-client.ts';
import type { Settings } from './settings/settings.ts';
import { Emitter, Store } from './store.ts';

/** The carrier and the chip come and go over this long. */
const FADE_SECONDS = 0.03;
/** From a request to its first timed sample. It covers a fade-out or the fade-in, and the trip to the audio thread. */
const LEAD_SECONDS = { rendering: 0.1, starting: 0.3 };

export type SourceName = 'tone' | 'notes' | 'song' | 'modem' | 'chip' | 'take';

/** One of the things that can sound. */
export interface Source {
  /** Sends the cues that fall due soon. It is called after each report, whatever is sounding. */
  tick(report: RendererReport): void;
  /** Forgets all that it holds and has queued. The conductor silences the stage. */
  end(): void;
}

export interface Notice {
  text: string;
  kind: 'info' | 'error';
}

/** Alone decides what sounds. Starting a source ends the others, with all that was latched or queued. */
export class SourceSwitch {
  readonly status = new Store({
    /** Whether the user has started audio and not stopped it. */
    running: false,
    source: 'off' as SourceName | 'off',
    /** Counts the times that the stage was cleared, so that whatever keeps cues queued can queue them again. */
    clearings: 0,
  });
  /** Told when latches must let go: on a panic, and when one source takes over from another. */
  readonly unlatched = new Emitter<'panic' | 'takeover'>();
  readonly notices = new Emitter<Notice>();
  readonly fadeSamples: number;
  private readonly sources = new Map<SourceName, Source>();
  private lastStarted: SourceName | undefined;

  constructor(
    readonly host: AudioDevice,
    readonly link: RendererClient,
    readonly settings: Settings,
  ) {
    this.fadeSamples = Math.round(FADE_SECONDS * host.clock);
  }

  get source(): SourceName | 'off' {
    return this.status.state.source;
  }

  register(sources: Partial<Record<SourceName, Source>>): void {
    for (const [name, source] of Object.entries(sources)) this.sources.set(name as SourceName, source);
  }

  /** The first sample for which a cue sent now is sure to be in time. */
  soonest(): number {
    return this.ahead(this.host.rendering ? LEAD_SECONDS.rendering : LEAD_SECONDS.starting);
  }

  /** The sample that the audio thread will reach in so many seconds. */
  ahead(seconds: number): number {
    const { host } = this;
    return host.now() + host.latency + Math.round(seconds * host.clock);
  }

  /** Call it from a gesture. It starts no source. */
  startAudio(): void {
    this.status.set({ running: true });
    this.host.setRunning(true);
  }

  stopAudio(): void {
    this.panic();
    this.status.set({ running: false });
    this.host.setRunning(false);
  }

  /** Clears the stage for a source, even for the one that is sounding. */
  begin(name: SourceName): void {
    this.startAudio();
    // Controllers that moved before the first note are meant for it.
    this.clear(name === 'notes' ? name : undefined);
    if (name !== this.lastStarted) this.unlatched.emit('takeover');
    this.lastStarted = name;
    // A design's clock labels the test tone alone.
    if (name !== 'tone') this.settings.set({ designClock: 0 }, 'untracked');
    this.announce(name);
  }

  /** Ends a source, if it is the one that is sounding. */
  stop(name: SourceName): void {
    if (this.source !== name) return;
    this.clear();
    this.announce('off');
  }

  /** For a source that has run its course: what it leaves ringing, and whatever follows it, goes on. */
  handOver(name: SourceName, next: 'notes' | 'off'): void {
    if (this.source === name) this.status.set({ source: next });
  }

  /** Silence. */
  panic(): void {
    this.clear();
    this.unlatched.emit('panic');
    this.announce('off');
  }

  /** A source that fails ends, and says why. */
  tick(report: RendererReport): void {
    for (const [name, source] of this.sources) {
      try {
        source.tick(report);
      } catch (error) {
        this.stop(name);
        this.report(error);
      }
    }
  }

  report(error: unknown): void {
    this.notices.emit({ text: messageOf(error), kind: 'error' });
  }

  private clear(spared?: SourceName): void {
    const { link, fadeSamples } = this;
    for (const [name, source] of this.sources) if (name !== spared) source.end();
    link.drop();
    link.cue([soon(), VoiceEvent.silence, EVERY_NOTE, 0, 0]);
    link.cue([soon(), MixerEvent.fade, 0, fadeSamples, 0]);
    link.cue([soon(), MixerEvent.chipFade, 0, fadeSamples, 0]);
  }

  private announce(source: SourceName | 'off'): void {
    this.status.set({ source, clearings: this.status.state.clearings + 1 });
  }
}
