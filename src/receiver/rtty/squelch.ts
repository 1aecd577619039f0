import { CHARACTER_BITS } from './framer.ts';
import type { Character } from './station.ts';

/** A character of this clarity is seldom noise. */
export const CLEAR = 6;
/** One that has no clear neighbour, or is far weaker than the last few, must reach this. */
const CLEAR_ALONE = 12;

/** Decides which characters are printed: the clear ones, and those of a fade between two clear ones. */
export class Squelch {
  /** The sample after the last character that it let through. */
  end = -Infinity;
  private held: Character[] = [];
  private usualClarity = 0;
  private usualPower = 0;

  constructor(private readonly period: number) {}

  /** The stronger the station, the less a faint character is likely to be its own. */
  isClear({ framed, clarity, power }: Character): boolean {
    const least = power < this.usualPower / 6 ? CLEAR_ALONE : CLEAR;
    return framed && clarity > Math.max(least, Math.sqrt(this.usualClarity));
  }

  /** The characters that this one lets through. */
  pass(character: Character): Character[] {
    const { period, held } = this;
    const before = held.at(-1);
    held.push(character);
    if (!this.isClear(character)) return [];
    const slot = (CHARACTER_BITS + 1.5) * period;
    // What lies between two clear characters is a fade if it keeps their rhythm, and noise if it does not.
    const unbroken = character.at - this.end < (held.length - 1) * slot + 2 * period;
    const paired = before && this.isClear(before) && character.at - before.at < slot;
    const follows = unbroken && held.length === 1;
    if (!follows && !paired && character.clarity < CLEAR_ALONE) return [];
    this.held = [];
    this.usualClarity += (character.clarity - this.usualClarity) / 4;
    this.usualPower += (character.power - this.usualPower) / 4;
    this.end = character.at + CHARACTER_BITS * period;
    return unbroken ? held : held.slice(paired ? -2 : -1);
  }
}
