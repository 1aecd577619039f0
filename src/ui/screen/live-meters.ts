import type { Engine } from '../../engine/engine.ts';
import type { RendererReport } from '../../engine/renderer/protocol.ts';
import { Store } from '../../engine/store.ts';
import { MIX_FULL_SCALE } from '../../render/mixer/full-scale.ts';
import type { MeterBlock, MeterSetup, MeterUpdate } from './meter-worker.ts';
import type { Readings } from './readings.ts';

/** A meter in a Worker, which is started by its first samples. */
class WorkerMeter {
  private worker: Worker | undefined;
  private setup = '';

  constructor(private readonly onUpdate: (update: MeterUpdate) => void) {}

  feed(setup: MeterSetup, block: MeterBlock): void {
    if (document.hidden) return;
    this.worker ??= new Worker(new URL('./meter-worker.ts', import.meta.url), { type: 'module' });
    this.worker.onmessage ??= ({ data }) => this.onUpdate(data);
    if (JSON.stringify(setup) !== this.setup) this.worker.postMessage(setup);
    this.setup = JSON.stringify(setup);
    this.worker.postMessage(block);
  }

  stop(): void {
    if (this.worker) this.worker.onmessage = null;
    this.worker?.terminate();
    [this.worker, this.setup] = [undefined, ''];
  }
}

/** Measures what the renderer reports. The words in each report say when the sound last changed. */
export class LiveMeters {
  readonly readings = new Store<Readings>({
    live: null,
    progress: 0,
    error: null,
    browser: null,
    capture: null,
  });
  /** The sample by which the last change of the datapath or of the test tone had been played. */
  readonly changes = new Store({ settingsAt: 0 });
  private steadyFrom = 0;
  private before: { setupId: number; voices: number; words: number[] } | undefined;

  constructor(private readonly engine: Engine) {
    const { readings } = this;
    const { status, monitor, browserOscillator } = engine;
    const played = new WorkerMeter(({ progress, trace }) => {
      if (status.state.running) readings.set({ progress, live: (trace as Readings['live']) ?? null });
    });
    const error = new WorkerMeter(({ trace }) => readings.set({ error: trace ?? null }));
    const browser = new WorkerMeter(
      ({ trace }) => trace?.settled && readings.set({ browser: trace as Readings['browser'] }),
    );

    monitor.reports.listen((report) => {
      this.noteChanges(report);
      const { start } = report;
      const { steadyFrom } = this;
      played.feed(this.setup(), { start, channels: report.played, steadyFrom });
      if (report.error)
        error.feed({ ...this.setup(), measures: false }, { start, channels: report.error, steadyFrom });
    });
    browserOscillator.blocks.listen((block) =>
      browser.feed({ ...this.setup(), iq: false, fullScale: 1 }, { ...block, steadyFrom: this.steadyFrom }),
    );
    browserOscillator.power.watch(['on'], () => {
      browser.stop();
      readings.set({ browser: null });
    });
    monitor.sounding.watch(['errorGain'], ({ errorGain }) => {
      if (errorGain !== null) return;
      error.stop();
      readings.set({ error: null });
    });
    status.watch(['running'], () => readings.set({ live: null, error: null }));
    // Whatever begins to sound takes the screen back from a file.
    status.watch(['source'], ({ source }) => source !== 'off' && readings.set({ capture: null }));
  }

  private setup(): MeterSetup {
    const { settings, monitor, shownClock: clock } = this.engine;
    const { points, averages } = settings.state;
    const iq = monitor.sounding.state.output === 'iq';
    return { clock, points, averages, iq, fullScale: MIX_FULL_SCALE, measures: true };
  }

  private noteChanges({ start, words: { fcw, pcw, acw }, setupId, voices }: RendererReport): void {
    const { before } = this;
    const columns = [fcw, pcw, acw];
    const end = start + fcw.length;
    const [fcwMoved, pcwMoved, acwMoved] = columns.map((column, k) =>
      column.some((word) => word !== before?.words[k]),
    );
    const retuned = fcwMoved && !acwMoved && this.engine.sources.current === 'tone';
    this.before = { setupId, voices, words: columns.map((column) => column[column.length - 1]) };
    if (setupId !== before?.setupId || retuned) this.changes.set({ settingsAt: end });
    if (setupId === before?.setupId && voices === before.voices && !(fcwMoved || pcwMoved || acwMoved))
      return;
    this.steadyFrom = end;
    const { live } = this.readings.state;
    this.readings.set({ progress: 0, live: live?.settled ? { ...live, settled: false } : live });
  }
}
