import score from '../../assets/demo-song.json' with { type: 'json' };
import { type Song, Status } from '../formats/midi/messages.ts';

/** "Once Around", a waltz. Each bar is a chord, broken in the bass, under a melody. */
export function demoSong(): Song {
  const { bars, eighthSeconds } = score;
  const messages: Song['messages'] = [];
  const add = (channel: number, note: number, velocity: number, start: number, eighths: number): void => {
    messages.push({ seconds: start * eighthSeconds, bytes: [Status.noteOn + channel, note, velocity] });
    messages.push({
      seconds: (start + eighths - 0.1) * eighthSeconds,
      bytes: [Status.noteOff + channel, note, 0],
    });
  };
  bars.forEach(({ chord, melody, eighths }, bar) => {
    for (const [beat, note] of chord.entries()) add(1, note, 64, 6 * bar + 2 * beat, 6 - 2 * beat);
    let start = 6 * bar;
    for (const [k, note] of melody.entries()) {
      add(0, note, 100, start, eighths[k]);
      start += eighths[k];
    }
  });
  return {
    messages: messages.sort((a, b) => a.seconds - b.seconds),
    seconds: 6 * bars.length * eighthSeconds,
    warnings: [],
  };
}
