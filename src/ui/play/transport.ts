import { getTransport } from 'tone';
import '../engine/context.ts';
import { settings } from '../state/settings.ts';

const transport = getTransport();
let users = 0;

settings.watch(['tempo'], ({ tempo }) => {
  transport.bpm.value = tempo;
});

/** Calls `listener` ahead of each step of Tone's Transport, until the returned function is called. */
export function everyStep(interval: string, listener: (time: number) => void): () => void {
  const id = transport.scheduleRepeat(listener, interval, 0);
  if (users++ === 0) transport.start();
  return () => {
    transport.clear(id);
    if (--users === 0) transport.stop();
  };
}
