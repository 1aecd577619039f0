import { clamp } from '../../base/statistics.ts';

/** The manager channels of MPE's lower and upper zones, counted from 0. */
export const MANAGERS = [0, 15];
/** A lone zone can have every channel but its manager. */
const MOST_MEMBERS = 15;

/** Which channels of a port belong to its two MPE zones. */
export class Zones {
  /** Member channels in the lower zone, and in the upper. */
  readonly sizes = [0, 0];

  /** Takes RPN 6, which only a manager channel may send. The other zone gives way. */
  configure(channel: number, members: number): void {
    const zone = MANAGERS.indexOf(channel);
    if (zone < 0) return;
    this.sizes[zone] = Math.min(MOST_MEMBERS, members);
    if (members > 0) this.sizes[1 - zone] = clamp(this.sizes[1 - zone], 0, MOST_MEMBERS - 1 - members);
  }

  /** The manager of a member channel. */
  managerOf(channel: number): number | undefined {
    return MANAGERS.find(
      (manager, zone) => channel !== manager && Math.abs(channel - manager) <= this.sizes[zone],
    );
  }
}
