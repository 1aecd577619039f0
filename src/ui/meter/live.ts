// Feeds played samples to meters in Workers, and puts what they read into `readings`.
import type { SampleBlock } from '../../audio/protocol.ts';
import { carrierOutlet } from '../engine/carrier.ts';
import { context, currentSample } from '../engine/context.ts';
import { shownClock } from '../engine/design-clock.ts';
import { FADE_SECONDS } from '../engine/fader.ts';
import { BUS_FULL_SCALE } from '../engine/output.ts';
import { onSamples, tapNode } from '../engine/samples.ts';
import { TONE_KEYS } from '../state/fields.ts';
import { session } from '../state/session.ts';
import { settings } from '../state/settings.ts';
import type { MeterSetup, MeterUpdate } from './live-worker.ts';
import { readings } from './readings.ts';

/** Long enough for a change to reach the audio thread and for its fade to end. */
const CHANGE_SECONDS = 4 * FADE_SECONDS;

class LiveMeter {
  private readonly worker = new Worker(new URL('./live-worker.ts', import.meta.url), { type: 'module' });
  private readonly fullScale: number;
  private readonly alwaysReal: boolean;

  constructor(fullScale: number, alwaysReal: boolean, onUpdate: (update: MeterUpdate) => void) {
    this.fullScale = fullScale;
    this.alwaysReal = alwaysReal;
    this.worker.onmessage = ({ data }) => onUpdate(data);
    meters.add(this);
    this.restart();
  }

  restart(): void {
    const { points, averages, output } = settings.state;
    const from = currentSample() + (CHANGE_SECONDS + 2 * context.baseLatency) * context.sampleRate;
    const iq = output === 'iq' && !this.alwaysReal;
    const setup: MeterSetup = {
      clock: shownClock(),
      points,
      averages,
      iq,
      fullScale: this.fullScale,
      from,
    };
    this.worker.postMessage(setup);
  }

  readonly feed = (block: SampleBlock): void => {
    if (!document.hidden) this.worker.postMessage(block);
  };

  dispose(): void {
    meters.delete(this);
    this.worker.onmessage = null;
    this.worker.terminate();
  }
}

const meters = new Set<LiveMeter>();

/** Measures a node that is not on the bus, until the returned function is called. */
export function measureAlongside(slot: 'carrier' | 'browser', source: AudioNode): () => void {
  const meter = new LiveMeter(
    1,
    slot === 'browser',
    ({ reading }) => reading && readings.set({ [slot]: reading }),
  );
  const tap = tapNode(source, meter.feed);
  return () => {
    tap.stop();
    meter.dispose();
    readings.set({ [slot]: null });
  };
}

function restartMeters(): void {
  for (const meter of meters) meter.restart();
  const { live } = readings.state;
  readings.set({ progress: 0, live: live && { ...live, settled: false } });
}

export function startMeters(): void {
  const onUpdate = ({ progress, reading }: MeterUpdate): void => {
    if (session.state.running) readings.set({ progress, live: reading ?? null });
  };
  onSamples(new LiveMeter(BUS_FULL_SCALE, false, onUpdate).feed);
  settings.watch([...TONE_KEYS, 'output', 'points', 'averages', 'designClock'], restartMeters);
  session.watch(['running', 'carrier', 'noteFrequency', 'keyed', 'errorOnly'], restartMeters);
  session.watch(['running'], () => readings.set({ live: null }));

  let stopCarrierMeter: (() => void) | undefined;
  session.watch(['errorOnly'], ({ errorOnly }) => {
    stopCarrierMeter?.();
    stopCarrierMeter = errorOnly ? measureAlongside('carrier', carrierOutlet) : undefined;
  });
  // Whatever begins to sound takes the screen back from a file.
  session.watch(['carrier'], ({ carrier }) => {
    if (carrier !== 'off') readings.set({ capture: null });
  });
}
