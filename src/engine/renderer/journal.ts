import { AT, EVENT_SIZE } from '../../core/portable/event.ts';
import type { JournalPart } from './protocol.ts';

/** Events between two reports. */
const CAPACITY = 2 ** 17;

/** Notes each event as it is applied, while a take is being recorded. Only `drain` allocates. */
export class Journal {
  private readonly events = new Float64Array(CAPACITY * EVENT_SIZE);
  private length = 0;
  private phase: 'idle' | 'open' | 'closed' | 'overflowed' = 'idle';
  private opening: JournalPart['opening'];
  private readonly closedAt = new Float64Array(1);

  open(opening: JournalPart['opening']): void {
    this.opening = opening;
    this.length = 0;
    this.phase = 'open';
  }

  close(at: number): void {
    if (this.phase !== 'open') return;
    this.closedAt[0] = at;
    this.phase = 'closed';
  }

  /** `event` holds the sample at which it was applied. */
  note(event: Float64Array): void {
    if (this.phase !== 'open') return;
    if (this.length < this.events.length) {
      for (let k = 0; k < EVENT_SIZE; k++) this.events[this.length++] = event[k];
    } else {
      this.closedAt[0] = event[AT];
      this.phase = 'overflowed';
    }
  }

  drain(): JournalPart | null {
    const { phase, opening } = this;
    if (phase === 'idle') return null;
    const events = this.events.slice(0, this.length);
    this.length = 0;
    this.opening = undefined;
    if (phase === 'open') return { opening, events };
    this.phase = 'idle';
    return { opening, events, closing: { at: this.closedAt[0], overflowed: phase === 'overflowed' } };
  }
}
