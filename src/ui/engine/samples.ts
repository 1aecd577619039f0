import { SampleRing } from '../../analysis/sample-ring.ts';
import type { SampleBlock } from '../../audio/protocol.ts';
import { type Tap, tapSamples } from '../../audio/tap.ts';
import { session } from '../state/session.ts';
import { context } from './context.ts';
import { bus } from './output.ts';
import { mayRestart } from './recovery.ts';

/** Taps both channels of a node, and starts again if the tap crashes. */
export function tapNode(source: AudioNode, listener: (block: SampleBlock) => void): Tap {
  const open = (): Tap =>
    tapSamples(context, source, listener, {
      channels: 2,
      onerror: () => {
        tap.stop();
        if (mayRestart()) tap = open();
      },
    });
  let tap = open();
  return { stop: () => tap.stop() };
}

/** The last ten seconds or so of the bus. */
export const played = new SampleRing(2 ** 19, 2);

const listeners = new Set<(block: SampleBlock) => void>();

/**
 * Hands `listener` every sample of the bus, where one NCO's full scale is BUS_FULL_SCALE. The channels are
 * I and Q, or twice the real signal. Returns a function that stops it.
 */
export function onSamples(listener: (block: SampleBlock) => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

tapNode(bus, (block) => {
  if (!session.state.running) return;
  played.add(block.start, block.channels);
  for (const listener of listeners) listener(block);
});
