/** Events in order of time. The block's first sample is `blockStart[0]`: an array holds it so that it is never boxed. */
export interface Timeline<Event> {
  /** The event that `popDue` last took. */
  readonly event: Event;
  /** Takes the next event, if it is due by `offset` samples into the block. */
  popDue(blockStart: Float64Array, offset: number): boolean;
  /** The next event's offset into the block, or `length` if it lies past it. */
  nextOffset(blockStart: Float64Array, length: number): number;
}

/** Whatever events are played on. Its offsets count from the block's first sample. */
export interface Player<Event> {
  apply(event: Event, offset: number): void;
  /** Renders samples `from` to `to` − 1, among which no event falls. */
  render(from: number, to: number): void;
}

/** Plays one block, split at its events, so that each takes effect at its own sample. A late one applies at once. */
export function playBlock<Event>(
  timeline: Timeline<Event>,
  blockStart: Float64Array,
  length: number,
  player: Player<Event>,
): void {
  for (let from = 0; from < length; ) {
    while (timeline.popDue(blockStart, from)) player.apply(timeline.event, from);
    const to = timeline.nextOffset(blockStart, length);
    player.render(from, to);
    from = to;
  }
}

/** A timeline of events that are in order already, and may be made as they are needed. */
export class EventList<Event> implements Timeline<Event> {
  event!: Event;
  private readonly events: Iterator<Event>;
  private next!: Event;
  private due = Infinity;

  constructor(
    events: Iterable<Event>,
    private readonly sampleOf: (event: Event) => number,
  ) {
    this.events = events[Symbol.iterator]();
    this.advance();
  }

  popDue(blockStart: Float64Array, offset: number): boolean {
    if (this.due > blockStart[0] + offset) return false;
    this.event = this.next;
    this.advance();
    return true;
  }

  nextOffset(blockStart: Float64Array, length: number): number {
    return Math.min(length, this.due - blockStart[0]) | 0;
  }

  private advance(): void {
    const { done, value } = this.events.next();
    this.next = value;
    this.due = done ? Infinity : this.sampleOf(value);
  }
}
