import { Gate } from '../protocol.ts';

export type GateKind = (typeof Gate)[keyof typeof Gate];

/** One start, restart or stop. */
export interface GateEntry {
  at: number;
  kind: GateKind;
  /** Whether it sounds just before. Later calls can change that, so read it when the entry falls due. */
  wasOn: boolean;
}

/** Where a timeline's starts and stops are carried out. */
export interface GateDriver {
  /** May return a function to call if the gate is withdrawn. */
  issue(entry: GateEntry): (() => void) | undefined;
  /** Called when every gate later than `at` has been withdrawn. */
  withdrawn?(at: number): void;
}

interface Entry extends GateEntry {
  /** Counts the calls. */
  order: number;
  withdraw?: () => void;
}

/** An oscillator's starts and stops in order of time, and the rules by which a new one cancels later ones. */
export class Gates {
  private readonly entries: Entry[] = [];
  private calls = 0;

  constructor(private readonly driver: GateDriver) {}

  isOn(at: number): boolean {
    return this.openedBy(this.indexAfter(at)) !== undefined;
  }

  add(at: number, kind: GateKind): void {
    const index = this.indexAfter(at);
    const opener = this.openedBy(index);
    if (!opener && kind === Gate.carryOn) return;
    this.insert(index, at, kind, survivors(this.entries.slice(index), kind, opener));
  }

  /** Stops at `at`, and cancels everything after it. */
  halt(at: number): void {
    const index = this.indexAfter(at);
    if (this.openedBy(index) || index < this.entries.length) this.insert(index, at, Gate.stop, []);
  }

  /** Keeps only what bears on `at` and after. */
  forgetBefore(at: number): void {
    let count = 0;
    while (count + 1 < this.entries.length && this.entries[count + 1].at < at) count++;
    if (count > 0) this.entries.splice(0, count);
  }

  /** Puts a new entry at `index`, with only `kept` after it. */
  private insert(index: number, at: number, kind: GateKind, kept: Entry[]): void {
    const entry: Entry = { at, kind, wasOn: false, order: ++this.calls };
    const later = this.entries.splice(index);
    const cancels = kept.length < later.length;
    if (cancels) {
      for (const { withdraw } of later) withdraw?.();
      this.driver.withdrawn?.(at);
    }
    for (const each of [entry, ...kept]) {
      each.wasOn = this.openedBy(this.entries.length) !== undefined;
      this.entries.push(each);
      if (cancels || each === entry) each.withdraw = this.driver.issue(each);
    }
  }

  private indexAfter(at: number): number {
    return this.entries.findLastIndex((entry) => entry.at <= at) + 1;
  }

  private openedBy(index: number): Entry | undefined {
    const entry = this.entries[index - 1];
    return entry?.kind === Gate.stop ? undefined : entry;
  }
}

/** Those of the `later` entries that a new one leaves in place. `opener` is the one that sounds at its time, if any. */
function survivors(later: Entry[], kind: GateKind, opener: Entry | undefined): Entry[] {
  if (!opener) return kind === Gate.stop && later.some((entry) => entry.kind === Gate.start) ? [] : later;
  if (kind === Gate.stop) {
    // It takes the place of the stop that was to end this sound, unless another start comes before that.
    const end = later.findIndex((entry) => entry.kind !== Gate.carryOn);
    return end < 0 ? [] : later.slice(later[end].kind === Gate.stop ? end + 1 : end);
  }
  // As in Tone, a start or a restart while sounding cancels what has been scheduled since the sound's own start.
  const older = later.filter(({ order }) => order < opener.order);
  if (kind === Gate.start) return older;
  const next = older.findIndex((entry) => entry.kind === Gate.start);
  return next < 0 ? [] : older.slice(next);
}
