import { EventQueue, type PackedEvent } from '../../core/event-queue.ts';
import { EVERY_NOTE, VoiceEvent } from '../../instrument/voice-events.ts';
import type { CompleteVoiceSettings } from '../../instrument/voice-settings.ts';
import { HeldKeys } from '../held-keys.ts';

/** Ended notes are dropped after this many calls, so that memory stays bounded if nobody reads `activeVoices`. */
const TIDY_INTERVAL = 1024;

/**
 * Follows a synth's events on the main thread, to know which notes sound at Tone's "now". The worklet cannot be
 * asked: Tone's clock runs ahead of it, and offline reaches the end before a sample is rendered.
 */
export class NoteLedger {
  /** The sample of the latest attack that Tone's clock has reached. */
  private lastAttack = 0;
  private readonly queue = new EventQueue();
  private readonly keys: HeldKeys;
  /** The sample at which each note falls silent, by id, as far as is known. */
  private readonly ends = new Map<number, number>();
  private recorded = 0;

  constructor(
    private readonly clock: number,
    private readonly now: () => number,
    private readonly settings: () => CompleteVoiceSettings,
  ) {
    this.keys = new HeldKeys(clock, { apply: (event) => this.apply(event) });
  }

  record(events: PackedEvent[]): void {
    this.queue.add(Float64Array.from(events.flat()));
    if (++this.recorded % TIDY_INTERVAL === 0) this.sounding();
  }

  /** Notes that are held or fading. */
  sounding(): number {
    const now = this.advance();
    for (const [id, end] of this.ends) if (end <= now) this.ends.delete(id);
    const { mono, voices } = this.settings();
    return Math.min(this.ends.size, mono ? 1 : voices);
  }

  /**
   * The sample at which to apply a release. Tone's "now" lies ahead of the sound, so an attack made "now" can be due
   * after a release made later for `immediate()`. That release is meant for the note, so it waits for the attack.
   */
  dueAt(release: PackedEvent): number {
    const [at, action] = release;
    if (at >= this.now()) return at;
    this.advance();
    return Math.max(
      at,
      action === VoiceEvent.release ? this.lastAttack : this.keys.attackOf(Float64Array.from(release)),
    );
  }

  clear(): void {
    this.queue.clear();
    this.keys.apply(Float64Array.of(0, VoiceEvent.silence, EVERY_NOTE, 0, 0));
    this.ends.clear();
    this.lastAttack = 0;
  }

  private advance(): number {
    const now = Float64Array.of(this.now());
    while (this.queue.popDue(now, 0)) this.keys.apply(this.queue.event);
    return now[0];
  }

  private apply([at, action, id]: Float64Array): void {
    const { ends, clock } = this;
    const { attack, decay, sustain, release } = this.settings();
    if (action === VoiceEvent.start) {
      this.lastAttack = Math.max(this.lastAttack, at);
      ends.set(id, sustain === 0 ? at + Math.round((attack + decay) * clock) : Number.POSITIVE_INFINITY);
    } else if (action === VoiceEvent.release) {
      for (const each of id === EVERY_NOTE ? ends.keys() : [id]) {
        ends.set(each, Math.min(ends.get(each) ?? 0, at + Math.round(release * clock)));
      }
    }
  }
}
