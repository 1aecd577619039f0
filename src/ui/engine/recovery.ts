import { notify } from '../widgets/notice.ts';

const MOST_RESTARTS = 8;
const WINDOW_MS = 10_000;

let restarts: number[] = [];

/** Tells the user of a crashed processor. False if crashes come so fast that restarting would only loop. */
export function mayRestart(): boolean {
  const now = performance.now();
  restarts = [...restarts.filter((time) => now - time < WINDOW_MS), now];
  const hopeful = restarts.length <= MOST_RESTARTS;
  if (hopeful) notify('An audio processor stopped and was restarted. Your settings are unchanged.');
  else
    notify('The audio processor keeps stopping. Reload the page; your settings are in its address.', 'error');
  return hopeful;
}
