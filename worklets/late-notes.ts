import type { NoteSink } from '../src/audio/held-keys.ts';
import { AT, KIND } from '../src/core/portable/event.ts';
import { ID } from '../src/instrument/portable/slots.ts';
import { EVERY_NOTE, MAX_NOTE_ID, VoiceEvent } from '../src/instrument/voice-events.ts';
import { MAX_VOICES } from '../src/instrument/voice-settings.ts';

const [NOTE, LAG, DUE, ROW] = [0, 1, 2, 3];

/** Notes that were due while the worklet was loading start late. This ends them as late, so that they keep their length. */
export class LateNotes implements NoteSink {
  /** Set while the events that waited for the worklet are being applied. */
  catchingUp = false;
  /** For each: its id, the step from the context's time to `played` at its start, and when to release it. */
  private readonly rows = new Float64Array(MAX_VOICES * ROW);
  private end = 0;
  /** Whether a note has begun on time since the last of the late ones. */
  private overtaken = false;
  /** Samples rendered. In a processor's first blocks, Chromium's own count can lag and then jump. */
  private readonly played = new Float64Array(1);
  private readonly release = Float64Array.of(0, VoiceEvent.release, MAX_NOTE_ID, 0, 0);

  constructor(
    private readonly blockStart: Float64Array,
    private readonly sink: NoteSink,
  ) {}

  apply(event: Float64Array): void {
    const kind = event[KIND];
    if (kind === VoiceEvent.start) this.start(event);
    else if (kind === VoiceEvent.release && this.postpone(event)) return;
    else if (kind === VoiceEvent.release || kind === VoiceEvent.silence) {
      for (let row = this.end - ROW; row >= 0; row -= ROW) if (this.names(event, row)) this.remove(row);
    }
    this.sink.apply(event);
  }

  /** Call it after each block. */
  advance(samples: number): void {
    this.played[0] += samples;
    for (let row = this.end - ROW; row >= 0; row -= ROW) {
      if (this.rows[row + DUE] <= this.played[0]) this.finish(row);
    }
  }

  private start(event: Float64Array): void {
    const { rows } = this;
    // A postponed release must not catch a new note with the same id.
    for (let row = this.end - ROW; row >= 0; row -= ROW) {
      if (this.names(event, row) && rows[row + DUE] < Number.POSITIVE_INFINITY) this.finish(row);
    }
    this.overtaken = !this.catchingUp || event[AT] >= this.blockStart[0] || this.end === rows.length;
    if (this.overtaken) return;
    rows[this.end + NOTE] = event[ID];
    rows[this.end + LAG] = this.played[0] - event[AT];
    rows[this.end + DUE] = Number.POSITIVE_INFINITY;
    this.end += ROW;
  }

  /** Returns whether the release has been put off. One for every note cannot be, once others are sounding. */
  private postpone(event: Float64Array): boolean {
    if (event[ID] === EVERY_NOTE && this.overtaken) return false;
    const { rows } = this;
    let found = false;
    for (let row = 0; row < this.end; row += ROW) {
      if (!this.names(event, row)) continue;
      rows[row + DUE] = Math.min(rows[row + DUE], event[AT] + rows[row + LAG]);
      found = true;
    }
    return found;
  }

  private names(event: Float64Array, row: number): boolean {
    return event[ID] === EVERY_NOTE || event[ID] === this.rows[row + NOTE];
  }

  private finish(row: number): void {
    this.release[ID] = this.rows[row + NOTE];
    this.remove(row);
    this.sink.apply(this.release);
  }

  private remove(row: number): void {
    this.rows.copyWithin(row, row + ROW, this.end);
    this.end -= ROW;
  }
}
