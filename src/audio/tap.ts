import { type AudioHost, contextOf } from './host.ts';
import { offlineGate } from './offline-gate.ts';
import { ProcessorClient } from './processor-client.ts';
import { type SampleBlock, TAP_FINISHED, type TapOptions } from './protocol.ts';

/** About one frame of the screen, so that a display fed by a tap keeps up, at few messages a second. */
const PULL_INTERVAL_MS = 20;
/** How long the main thread may stall before samples are lost. */
const RING_SECONDS = 4;

/**
 * Hands `listener` the very samples that leave `source`: about 50 blocks a second when live, and one block
 * at the end when offline. Returns a function that stops it.
 */
export function tapSamples(
  host: AudioHost,
  source: AudioNode,
  listener: (block: SampleBlock) => void,
  options: { channels: number; workletUrl?: string | URL; onerror?: (error: Error) => void },
): () => void {
  const { channels, workletUrl, onerror = null } = options;
  const context = contextOf(host);
  const gate = offlineGate(context);
  const capacity = gate ? (context as OfflineAudioContext).length : RING_SECONDS * context.sampleRate;
  const client = new ProcessorClient<{ type: 'pull' }>(
    host,
    'phasewheel-tap',
    {
      numberOfOutputs: 0,
      channelCount: channels,
      channelCountMode: 'explicit',
      processorOptions: { channels, capacity, offline: gate !== undefined } satisfies TapOptions,
    },
    workletUrl,
  );
  client.onerror = onerror;
  // A gain of its own lets the tap leave without touching the source's other connections.
  const input = context.createGain();
  source.connect(input);
  client.feed(input);

  let timer: ReturnType<typeof setTimeout> | undefined;
  const deliver = (block: SampleBlock | undefined): void => {
    if (block && block.channels[0].length > 0) listener(block);
  };
  const pull = (): void => {
    client.send<SampleBlock | undefined>({ type: 'pull' }).then(
      (block) => {
        if (block) timer = setTimeout(pull, PULL_INTERVAL_MS);
        deliver(block);
      },
      () => {},
    );
  };
  if (gate) gate.beforeResult.add(client.expect<SampleBlock>(TAP_FINISHED).then(deliver));
  client.ready.then(gate ? undefined : pull, (error) => context.state === 'closed' || onerror?.(error));

  return () => {
    clearTimeout(timer);
    client.dispose();
    try {
      source.disconnect(input);
    } catch {
      // The source's owner has disconnected everything already.
    }
  };
}
