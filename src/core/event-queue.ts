import { InputError } from '../base/errors.ts';
import type { Timeline } from './event-loop.ts';
import { AT, EVENT_SIZE } from './portable/event.ts';

export type PackedEvent = [at: number, kind: number, first: number, second: number, third: number];

/** In place of an event's sample: the first one rendered after its message arrives. */
export const NOW = -1;

const MAX_QUEUED_EVENTS = 2 ** 21;

/** Each of the packed events, as a view that writes through to `events`. */
export function* eachEvent(events: Float64Array): Generator<Float64Array> {
  for (let k = 0; k < events.length; k += EVENT_SIZE) yield events.subarray(k, k + EVENT_SIZE);
}

/**
 * Timed events, earliest first, and in order of arrival within a sample. A binary heap in one array:
 * only `add` can allocate, so the render loop may drain it.
 */
export class EventQueue implements Timeline<Float64Array> {
  /** The event that `popDue` last took. It is read in place because a returned double would be boxed. */
  readonly event: Float64Array;
  private size = 0;
  /** A record is an event, and then its number in order of arrival. */
  private readonly recordSize: number;
  private records: Float64Array;
  private arrivals = 0;

  constructor(readonly eventSize = EVENT_SIZE) {
    this.event = new Float64Array(eventSize);
    this.recordSize = eventSize + 1;
    this.records = new Float64Array(1024 * this.recordSize);
  }

  /** Queues packed events: all of them, or none if they do not fit. */
  add(packed: Float64Array): void {
    this.reserve(this.size + packed.length / this.eventSize);
    const { records, eventSize, recordSize } = this;
    for (let from = 0; from < packed.length; from += eventSize) {
      let hole = this.size++;
      for (let parent = (hole - 1) >> 1; hole > 0; hole = parent, parent = (hole - 1) >> 1) {
        if (records[parent * recordSize] <= packed[from]) break;
        this.move(parent, hole);
      }
      for (let k = 0; k < eventSize; k++) records[hole * recordSize + k] = packed[from + k];
      records[hole * recordSize + eventSize] = this.arrivals++;
    }
  }

  popDue(blockStart: Float64Array, offset: number): boolean {
    const { records, eventSize } = this;
    if (this.size === 0 || records[AT] > blockStart[0] + offset) return false;
    for (let k = 0; k < eventSize; k++) this.event[k] = records[k];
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

  nextOffset(blockStart: Float64Array, length: number): number {
    return this.size === 0 ? length : Math.min(length, this.records[AT] - blockStart[0]) | 0;
  }

  /** Drops the events later than sample `last`, but for those that `spare` holds for. */
  dropAfter(last: number, spare?: (event: Float64Array) => boolean): void {
    const { event } = this;
    const kept = new Float64Array(this.size * event.length);
    const until = Float64Array.of(spare ? Infinity : last);
    let length = 0;
    while (this.popDue(until, 0)) {
      if (event[AT] > last && !spare?.(event)) continue;
      kept.set(event, length);
      length += event.length;
    }
    this.clear();
    this.add(kept.subarray(0, length));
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
    if (size * this.recordSize <= this.records.length) return;
    const grown = new Float64Array(2 ** Math.ceil(Math.log2(size)) * this.recordSize);
    grown.set(this.records);
    this.records = grown;
  }

  private precedes(a: number, b: number): boolean {
    const { records, eventSize, recordSize } = this;
    const lead = records[b * recordSize] - records[a * recordSize];
    return lead === 0 ? records[a * recordSize + eventSize] < records[b * recordSize + eventSize] : lead > 0;
  }

  private move(from: number, to: number): void {
    const { records, recordSize } = this;
    for (let k = 0; k < recordSize; k++) records[to * recordSize + k] = records[from * recordSize + k];
  }
}
