import { getTransport } from 'tone';
import { NOW } from '../../audio/protocol.ts';
import { Status } from '../../core/midi.ts';
import { context } from '../engine/context.ts';
import { router } from '../engine/synth.ts';
import { session } from '../state/session.ts';
import { settings } from '../state/settings.ts';
import { everyStep } from './transport.ts';

const SOURCE = 'arpeggiator';
const GATE = 0.7;

/** The keys held for the arpeggio, by source, channel and key. */
const held = new Map<string, { source: string; key: number; velocity: number }>();
let stop: (() => void) | undefined;
let step = 0;

function playStep(time: number): void {
  const up = [...new Map([...held.values()].map((note) => [note.key, note])).values()].sort(
    (a, b) => a.key - b.key,
  );
  const down = up.toReversed();
  const pattern = { off: [], up, down, both: [...up, ...down.slice(1, -1)] }[settings.state.arpeggio];
  if (pattern.length === 0) return;
  const { key, velocity } = pattern[step++ % pattern.length];
  const sampleAt = (seconds: number): number => Math.round(seconds * context.sampleRate);
  router.receive(SOURCE, [Status.noteOn, key, velocity], sampleAt(time));
  router.receive(SOURCE, [Status.noteOff, key, 0], sampleAt(time + GATE * getTransport().toSeconds('16n')));
}

function follow(): void {
  if (held.size > 0) stop ??= everyStep('16n', playStep);
  else {
    stop?.();
    stop = undefined;
    step = 0;
  }
}

/** Plays a message from a key or a device, by way of the arpeggiator if that is on. */
export function playLive(source: string, message: ArrayLike<number>): void {
  const [status, key, velocity] = Array.from(message);
  const kind = status & 0xf0;
  const name = `${source} ${status & 15} ${key}`;
  if (kind === Status.noteOn && velocity > 0 && settings.state.arpeggio !== 'off')
    held.set(name, { source, key, velocity });
  else {
    if (kind === Status.noteOn || kind === Status.noteOff) held.delete(name);
    if (kind === Status.control && (key === 120 || key >= 123)) forget(source);
    router.receive(source, message, NOW);
  }
  follow();
}

function forget(source?: string): void {
  for (const [name, note] of held) if (source === undefined || note.source === source) held.delete(name);
  follow();
}

/** Ends all that one key or device holds. */
export function releaseLive(source: string): void {
  forget(source);
  router.release(source, NOW);
}

session.watch(['panics'], () => forget());
