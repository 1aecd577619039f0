// Sources → bus → master gain → sound card. The meter and the plots listen to the bus.
import { panic, session } from '../state/session.ts';
import { settings } from '../state/settings.ts';
import { notify } from '../widgets/notice.ts';
import { context } from './context.ts';
import { Fader } from './fader.ts';

/** One NCO at full scale has this peak on the bus. A power of two keeps its samples exact. */
export const BUS_FULL_SCALE = 0.25;
const START_FADE_SECONDS = 0.15;
const DIP_SECONDS = 0.008;

export const bus = new GainNode(context);
const master = new Fader(0);
bus.connect(master.node).connect(context.destination);

let trim = 1;
let dips = 0;

function followLevel(seconds?: number): void {
  const audible = session.state.running && context.state === 'running' && dips === 0;
  master.fadeTo(audible ? trim * 10 ** (settings.state.volume / 20) : 0, seconds);
}

/** An extra gain of at most 1, for matching levels. */
export function setTrim(gain: number): void {
  trim = gain;
  followLevel();
}

/** Runs `change` inside a short dip to silence, for changes that would otherwise click. */
export async function withDip(change: () => Promise<unknown>): Promise<void> {
  dips++;
  followLevel(DIP_SECONDS);
  try {
    await master.settled();
    await change();
  } finally {
    dips--;
    followLevel(DIP_SECONDS);
  }
}

function resume(): void {
  if (session.state.running && context.state !== 'running') {
    context
      .resume()
      .catch(() => notify('The browser would not start audio. Check the output device.', 'error'));
  }
}

/** Call it from a gesture. It leaves the test tone as it is. */
export function startAudio(): void {
  session.set({ running: true });
  resume();
}

export async function stopAudio(): Promise<void> {
  panic();
  session.set({ running: false });
  await master.settled();
  if (!session.state.running) await context.suspend();
}

settings.watch(['volume'], () => followLevel());
session.watch(['running'], ({ running }) => followLevel(running ? START_FADE_SECONDS : undefined));

// A call or a change of device suspends the context. Some browsers allow it back only from a gesture.
context.addEventListener('statechange', () => {
  if (context.state === 'running') return followLevel(START_FADE_SECONDS);
  master.mute();
  resume();
});
for (const type of ['pointerup', 'keydown', 'visibilitychange']) addEventListener(type, resume, true);
