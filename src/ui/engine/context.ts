import { setContext } from 'tone';

const LISTENER_PARAMETERS = ['position', 'forward', 'up'].flatMap((name) =>
  ['X', 'Y', 'Z'].map((axis) => name + axis),
);

/** The page's one AudioContext, at the device's own rate so that nothing resamples. */
export const context = new AudioContext({ latencyHint: 'interactive' });

// Tone wraps these as it starts, and Firefox has none of them. The page places no sound in space.
for (const name of LISTENER_PARAMETERS) {
  if (!(name in context.listener)) Object.assign(context.listener, { [name]: context.createGain().gain });
}
// `true` closes the context that Tone made when it was imported.
setContext(context, true);

export function currentSample(): number {
  return Math.round(context.currentTime * context.sampleRate);
}
