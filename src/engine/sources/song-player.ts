import type { Song } from '../../formats/midi/messages.ts';
import type { MidiRouter } from '../../instrument/midi-router.ts';
import { SongCursor } from '../../instrument/song-cursor.ts';
import type { Source, SourceSwitch } from '../source-switch.ts';
import { Store } from '../store.ts';

const AHEAD_SECONDS = 0.6;

/** Plays a song at the file's own times, whatever the page's tempo. */
export class SongPlayer implements Source {
  /** The song stays loaded, at its `position` in seconds, when something else takes over. */
  readonly loaded = new Store({ title: '', song: null as Song | null, position: 0 });
  private cursor: SongCursor | undefined;

  constructor(
    private readonly conductor: SourceSwitch,
    private readonly router: MidiRouter,
  ) {}

  play(title: string, song: Song): void {
    this.loaded.set({ title, song, position: 0 });
    this.resume();
  }

  resume(): void {
    const { conductor } = this;
    const { song, position } = this.loaded.state;
    if (!song) return;
    conductor.begin('song');
    this.cursor = new SongCursor(song, this.router, conductor.soonest(), position);
    this.cursor.advance(conductor.ahead(AHEAD_SECONDS));
  }

  pause(): void {
    this.conductor.stop('song');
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

  tick(): void {
    const { conductor, cursor } = this;
    if (!cursor) return;
    const now = conductor.host.now();
    cursor.advance(conductor.ahead(AHEAD_SECONDS));
    this.loaded.set({ position: now < cursor.end ? cursor.position(now) : 0 });
    if (now < cursor.end) return;
    this.end();
    conductor.handOver('song', 'notes');
  }

  end(): void {
    this.cursor = undefined;
  }
}
