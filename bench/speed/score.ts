// The notes that every contender plays.

export const SUSTAIN = 0.4;

/** Scattered over six octaves from C2. The first is 997 Hz, whose SFDR is measured. */
export function frequencyOf(note: number): number {
  return note === 0 ? 997 : 65.4 * 2 ** (6 * ((note * 0.618034) % 1));
}

/** From mezzo-forte to full. */
export function velocityOf(note: number): number {
  return 1 - ((note * 0.414214) % 1) / 2;
}

export interface Score {
  voices: number;
  seconds: number;
  /** Seconds for each of attack, decay and release. */
  slope: number;
}

/** Sets the notes up, and returns the rendering, which alone is timed. */
export type Rendering = () => Promise<{ getChannelData(channel: number): Float32Array }>;
