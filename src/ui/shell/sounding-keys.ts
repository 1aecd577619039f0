import { EVENT_SIZE } from '../../core/portable/event.ts';
import type { Engine } from '../../engine/engine.ts';
import { VoiceEvent } from '../../instrument/voice-events.ts';
import type { Take } from '../../render/take/take.ts';
import { watchAll } from '../widgets/binding.ts';

/** The notes that a take holds as it plays. It has frequencies and no keys, so each gets the nearest. */
class TakeNotes {
  /** In cycles/sample, by id, oldest first. */
  private readonly held = new Map<number, number>();
  private last: { take: Take; sample: number; next: number } | undefined;

  keysAt(take: Take, seconds: number, a4: number): number[] {
    const { held, last } = this;
    const { events, clock } = take;
    const sample = seconds * clock;
    let next = last?.take === take && last.sample <= sample ? last.next : 0;
    if (next === 0) held.clear();
    for (; events[next] < sample; next += EVENT_SIZE) {
      const [, kind, id, cycles] = events.subarray(next, next + EVENT_SIZE);
      if (kind === VoiceEvent.start) held.set(id, cycles);
      if (kind !== VoiceEvent.release && kind !== VoiceEvent.silence) continue;
      if (id < 0) held.clear();
      else held.delete(id);
    }
    this.last = { take, sample, next };
    return [...held.values()].map((cycles) => Math.round(69 + 12 * Math.log2((cycles * clock) / a4)));
  }
}

/** Calls `show` with the keys whose notes are on, oldest first, whether a hand, a song or a take plays them. */
export function watchSoundingKeys(engine: Engine, show: (keys: number[]) => void): void {
  const { notes, take: player, settings, sources } = engine;
  const takeNotes = new TakeNotes();
  let shown: string | undefined;
  watchAll([notes.held, player.loaded, settings], () => {
    const { take, position } = player.loaded.state;
    const { a4, mono, voices } = settings.state;
    const held =
      take && sources.current === 'take'
        ? takeNotes.keysAt(take, position, a4)
        : [...notes.held.state.keys.values()];
    // The newest notes take the voices of the oldest.
    const keys = [...new Set(held.slice(mono ? -1 : -voices))];
    if (String(keys) !== shown) show(keys);
    shown = String(keys);
  });
}
