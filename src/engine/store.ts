/** Values that the page watches. A change is checked whole before any of it takes effect. */
export class Store<State extends object> {
  state: Readonly<State>;
  private readonly watchers = new Set<{
    keys: readonly (keyof State)[] | 'all';
    listener(state: State): void;
  }>();

  constructor(
    initial: State,
    private readonly check: (next: State, changed: (keyof State)[]) => void = () => {},
  ) {
    this.state = initial;
  }

  /** Throws, and changes nothing, if the result would be invalid. */
  set(changes: Partial<State>): void {
    const changed = (Object.keys(changes) as (keyof State)[]).filter(
      (key) => changes[key] !== this.state[key],
    );
    if (changed.length === 0) return;
    const next = { ...this.state, ...changes };
    this.check(next, changed);
    this.state = next;
    for (const { keys, listener } of [...this.watchers]) {
      if (keys === 'all' || keys.some((key) => changed.includes(key))) listener(this.state);
    }
  }

  /** Calls `listener` now, and whenever one of the keys changes. */
  watch(keys: readonly (keyof State)[] | 'all', listener: (state: State) => void): void {
    this.watchers.add({ keys, listener });
    listener(this.state);
  }
}

/** Things that happen, as opposed to values that stand. */
export class Emitter<Event> {
  private readonly listeners = new Set<(event: Event) => void>();

  /** Returns a function that stops it. */
  listen(listener: (event: Event) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  emit(event: Event): void {
    for (const listener of [...this.listeners]) listener(event);
  }
}
