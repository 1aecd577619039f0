import { fixed } from '../../format.ts';
import type { TestKind } from './blind-test.ts';
import { BITS, type Round, thresholdOf } from './staircase.ts';

/** How far below the tone the largest spurs lie. */
export function spurDepth(bits: number): number {
  return 20 * Math.log10(2 ** bits);
}

/** What a finished test found, and how far it can be trusted. */
export function resultOf(kind: TestKind, rounds: Round[]): [headline: string, detail: string] {
  const threshold = thresholdOf(rounds);
  if (!threshold) {
    const right = rounds.filter((round) => round.right).length;
    return [
      'No threshold found',
      `${right} of ${rounds.length} were right, which luck could explain. Hear the examples again, with headphones if you can.`,
    ];
  }
  const { bits, low, high } = threshold;
  const feat = kind === 'spurs' ? 'hear the spurs' : 'tell dither from none';
  if (bits > BITS.hardest) {
    return [
      `Threshold: over ${BITS.hardest} bits`,
      `You could still ${feat} ${fixed(spurDepth(BITS.hardest), 0)} dB down, where the test ends. That is rare: check that the volume is moderate, and that no sound effect is on.`,
    ];
  }
  const span = (scale: (bits: number) => number, decimals: number): string =>
    `${fixed(scale(low), decimals)} to ${fixed(scale(high), decimals)}`;
  return [
    `Threshold: ${fixed(bits)} bits, ${fixed(spurDepth(bits), 0)} dB`,
    `There you ${feat} two times in three. From so few rounds it may well be anywhere from ${span(Number, 1)} bits (${span(spurDepth, 0)} dB), and it holds only for this tone, volume and room.`,
  ];
}
