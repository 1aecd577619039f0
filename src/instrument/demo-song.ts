import { type Song, Status } from '../formats/midi/messages.ts';

const EIGHTH_SECONDS = 0.24;

/** "Once Around", a waltz. Each bar is a chord, broken in the bass, under a melody of [note, eighths]. */
const BARS: [chord: number[], ...melody: [number, number][]][] = [
  [
    [45, 52, 60],
    [76, 3],
    [74, 1],
    [72, 2],
  ],
  [
    [41, 48, 57],
    [69, 2],
    [72, 2],
    [77, 2],
  ],
  [
    [48, 55, 64],
    [76, 3],
    [79, 1],
    [76, 2],
  ],
  [
    [43, 50, 59],
    [74, 4],
    [71, 1],
    [74, 1],
  ],
  [
    [41, 48, 57],
    [77, 2],
    [81, 3],
    [79, 1],
  ],
  [
    [38, 50, 57],
    [77, 1],
    [76, 1],
    [74, 2],
    [69, 2],
  ],
  [
    [40, 52, 56],
    [71, 2],
    [76, 2],
    [68, 2],
  ],
  [
    [45, 52, 60],
    [69, 6],
  ],
];

export function demoSong(): Song {
  const messages: Song['messages'] = [];
  const add = (channel: number, note: number, velocity: number, start: number, eighths: number): void => {
    messages.push({ seconds: start * EIGHTH_SECONDS, bytes: [Status.noteOn + channel, note, velocity] });
    messages.push({
      seconds: (start + eighths - 0.1) * EIGHTH_SECONDS,
      bytes: [Status.noteOff + channel, note, 0],
    });
  };
  BARS.forEach(([chord, ...melody], bar) => {
    for (const [beat, note] of chord.entries()) add(1, note, 64, 6 * bar + 2 * beat, 6 - 2 * beat);
    let start = 6 * bar;
    for (const [note, eighths] of melody) {
      add(0, note, 100, start, eighths);
      start += eighths;
    }
  });
  return {
    messages: messages.sort((a, b) => a.seconds - b.seconds),
    seconds: 6 * BARS.length * EIGHTH_SECONDS,
    warnings: [],
  };
}
