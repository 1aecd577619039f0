import { Gate } from '../protocol.ts';

export type GateKind = (typeof Gate)[keyof typeof Gate];

/** Where a timeline's starts and stops are carried out. */
export interface GateDriver {
  /** May return a function to call if the gate is withdrawn. */
  issue(at: number, kind: GateKind): (() => void) | undefined;
  /** Called when every gate later than `at` has been withdrawn. */
  withdrawn?(at: number): void;
}

interface Entry {
  at: number;
  kind: GateKind;
  /** Counts the calls. */
  order: number;
  withdraw?: () => void;
}

/**
 * An oscillator's starts and stops, under Tone's rules: a stop, or a start while sounding, cancels what was to
 * follow. Tone refuses a start ahead of those it has; here that opens a span which leaves the later ones alone.
 */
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
    const later = this.entries.slice(index);
    if (!opener && kind === Gate.carryOn) return;
    if (!opener && kind === Gate.stop && later.every((entry) => entry.kind === Gate.stop)) return;
    const keepUpTo = opener?.order ?? (kind === Gate.start ? this.calls : 0);
    const kept = later.filter(({ order }) => order <= keepUpTo);
    const entry: Entry = { at, kind, order: ++this.calls };
    let fresh = [entry];
    if (kept.length < later.length) {
      for (const { withdraw } of later) withdraw?.();
      this.driver.withdrawn?.(at);
      fresh = [entry, ...kept];
    }
    this.entries.length = index;
    for (const each of [entry, ...kept]) this.entries.push(each);
    for (const each of fresh) each.withdraw = this.driver.issue(each.at, each.kind);
  }

  /** Keeps only what bears on `at` and after. */
  forgetBefore(at: number): void {
    let count = 0;
    while (count + 1 < this.entries.length && this.entries[count + 1].at < at) count++;
    if (count > 0) this.entries.splice(0, count);
  }

  private indexAfter(at: number): number {
    return this.entries.findLastIndex((entry) => entry.at <= at) + 1;
  }

  private openedBy(index: number): Entry | undefined {
    const entry = this.entries[index - 1];
    return entry?.kind === Gate.stop ? undefined : entry;
  }
}
