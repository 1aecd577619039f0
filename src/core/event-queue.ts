import { InputError } from '../base/errors.ts';

/** Numbers in a packed event: its sample, then four whose meaning is up to the queue's owner. */
export const EVENT_SIZE = 5;
export type PackedEvent = [at: number, kind: number, first: number, second: number, third: number];
const MAX_QUEUED_EVENTS = 2 ** 21;

const ARRIVAL = EVENT_SIZE;
const RECORD_SIZE = EVENT_SIZE + 1;

/**
 * Timed events, earliest first, and in order of arrival within a sample. A binary heap in one array:
 * only `add` can allocate, so the render loop may drain it.
 */
export class EventQueue {
  /** The event that `popDue` last took. It is read in place because a returned double would be boxed. */
  readonly event = new Float64Array(EVENT_SIZE);
  size = 0;
  private records = new Float64Array(1024 * RECORD_SIZE);
  private arrivals = 0;

  /** Queues packed events: all of them, or none if they do not fit. */
  add(packed: Float64Array): void {
    this.reserve(this.size + packed.length / EVENT_SIZE);
    const { records } = this;
    for (let from = 0; from < packed.length; from += EVENT_SIZE) {
      let hole = this.size++;
      for (let parent = (hole - 1) >> 1; hole > 0; hole = parent, parent = (hole - 1) >> 1) {
        if (records[parent * RECORD_SIZE] <= packed[from]) break;
        this.move(parent, hole);
      }
      for (let k = 0; k < EVENT_SIZE; k++) records[hole * RECORD_SIZE + k] = packed[from + k];
      records[hole * RECORD_SIZE + ARRIVAL] = this.arrivals++;
    }
  }

  /** Moves the next event into `event` if it is due by sample `blockStart[0] + offset`. */
  popDue(blockStart: Float64Array, offset: number): boolean {
    const { records } = this;
    if (this.size === 0 || records[0] > blockStart[0] + offset) return false;
    for (let k = 0; k < EVENT_SIZE; k++) this.event[k] = records[k];
    const last = --this.size;
    let hole = 0;
    for (let child = 1; child < last; hole = child, child = 2 * hole + 1) {
      if (child + 1 < last && this.precedes(child + 1, child)) child++;
      if (this.precedes(last, child)) break;
      this.move(child, hole);
    }
    this.move(last, hole);
    return true;
  }

  /** The next event's offset from sample `blockStart[0]`, or `length` if it lies past the block. */
  nextOffset(blockStart: Float64Array, length: number): number {
    return this.size === 0 ? length : Math.min(length, this.records[0] - blockStart[0]) | 0;
  }

  clear(): void {
    this.size = 0;
  }

  private reserve(size: number): void {
    if (size > MAX_QUEUED_EVENTS) {
      throw new InputError(
        `the event queue holds ${MAX_QUEUED_EVENTS} events and these would make ${size}: send them in parts`,
      );
    }
    if (size * RECORD_SIZE <= this.records.length) return;
    const grown = new Float64Array(2 ** Math.ceil(Math.log2(size)) * RECORD_SIZE);
    grown.set(this.records);
    this.records = grown;
  }

  private precedes(a: number, b: number): boolean {
    const { records } = this;
    const lead = records[b * RECORD_SIZE] - records[a * RECORD_SIZE];
    return lead === 0 ? records[a * RECORD_SIZE + ARRIVAL] < records[b * RECORD_SIZE + ARRIVAL] : lead > 0;
  }

  private move(from: number, to: number): void {
    const { records } = this;
    for (let k = 0; k < RECORD_SIZE; k++) records[to * RECORD_SIZE + k] = records[from * RECORD_SIZE + k];
  }
}
