import type { Song } from '../../formats/midi/messages.ts';
import type { MidiRouter } from '../../instrument/midi-router.ts';
import { SongCursor } from '../../instrument/song-cursor.ts';
import type { Scheduler } from '../scheduler.ts';
import type { Source, SourceSwitch } from '../source-switch.ts';
import { Store } from '../store.ts';

/** Plays a song at the file's own times, whatever the page's tempo. */
export class SongPlayer implements Source {
  /** The song stays loaded, at its `position` in seconds, when something else takes over. */
  readonly loaded = new Store({ title: '', song: null as Song | null, position: 0 });
  private cursor: SongCursor | undefined;

  constructor(
    private readonly scheduler: Scheduler,
    private readonly sources: SourceSwitch,
    private readonly router: MidiRouter,
  ) {}

  play(title: string, song: Song): void {
    this.loaded.set({ title, song, position: 0 });
    this.resume();
  }

  resume(): void {
    const { song, position } = this.loaded.state;
    if (!song) return;
    this.sources.begin('song');
    this.cursor = new SongCursor(song, this.router, this.scheduler.soonest(), position);
    this.scheduler.start('song', (until) => this.cursor?.advance(until));
  }

  pause(): void {
    this.sources.stop('song');
  }

  seek(position: number): void {
    this.loaded.set({ position });
    if (this.cursor) this.resume();
  }

  /** Stops it and forgets it. */
  close(): void {
    this.pause();
    this.loaded.set({ title: '', song: null, position: 0 });
  }

  onReport(): void {
    const { cursor } = this;
    if (!cursor) return;
    const now = this.scheduler.now();
    this.loaded.set({ position: now < cursor.end ? cursor.position(now) : 0 });
    if (now < cursor.end) return;
    this.end();
    this.sources.handOver('song', 'notes');
  }

  end(): void {
    this.cursor = undefined;
  }
}
