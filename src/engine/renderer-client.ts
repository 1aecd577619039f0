import { errorModel } from '../analysis/error-model.ts';
import type { PackedEvent } from '../core/event-queue.ts';
import type { Table } from '../core/table.ts';
import type { TableCache } from '../core/table-cache.ts';
import { MixerEvent } from '../render/mixer/events.ts';
import type { Setup } from '../render/take/take.ts';
import type { AudioDevice, RendererListener } from './audio-device.ts';
import { hasDc } from './renderer/dc-blocker.ts';
import type { RendererCommand, RendererReport, RendererSetup } from './renderer/protocol.ts';

/** The engine's end of the stage. It gathers cues into messages, and numbers the setups that it has sent. */
export class RendererClient {
  private batch: PackedEvent[] = [];
  /** Those that the stage may still report, and whether each has been given an error model. */
  private readonly setups = new Map<number, { setup: Setup; modelled: boolean }>();
  private lastId = 0;
  private lastTable: Table | undefined;
  private errorOnly = false;

  constructor(
    private readonly host: AudioDevice,
    private readonly tables: TableCache,
  ) {}

  /** Starts a stage, in place of any before it. */
  open(setup: Setup, events: RendererListener): void {
    this.batch = [];
    const onreport = (report: RendererReport): void => {
      events.onreport(report);
      const { setupId, awaited } = report;
      for (const id of this.setups.keys()) {
        if (id <= awaited.newest && id !== setupId && !awaited.ids.includes(id)) this.setups.delete(id);
      }
      if (this.errorOnly && !this.setups.get(setupId)?.modelled) this.sendModel(setupId);
    };
    this.host.open({ ...this.number(setup), table: this.tables.get(setup.nco) }, { ...events, onreport });
    this.setErrorOnly(this.errorOnly);
  }

  /** One message carries all that a gesture causes, so that a chord's notes start on one sample. */
  cue(event: PackedEvent): void {
    if (this.batch.push(event) === 1) queueMicrotask(() => this.flush());
  }

  /** Drops the cues that are not yet due: those of these kinds, or all. */
  drop(kinds?: number[]): void {
    this.send({ type: 'drop', kinds });
  }

  /** Changes the datapath at once, or at sample `at`. */
  setUp(setup: Setup, at?: number): void {
    const numbered = this.number(setup);
    this.send({ type: 'setup', setup: numbered, cued: at !== undefined });
    if (at !== undefined) this.cue([at, MixerEvent.setup, numbered.id, 0, 0]);
  }

  /** The setup that the report in hand calls `id`. */
  setupOf(id: number): Setup {
    return (this.setups.get(id) as { setup: Setup }).setup;
  }

  setErrorOnly(on: boolean): void {
    this.errorOnly = on;
    if (on && this.setups.has(this.lastId)) this.sendModel(this.lastId);
    else this.send({ type: 'errorOnly', on, id: this.lastId });
  }

  send(command: RendererCommand): void {
    this.flush();
    this.host.send(command);
  }

  /** Sends the cues so far, without waiting for the end of the task. */
  flush(): void {
    if (this.batch.length === 0) return;
    this.host.send({ type: 'cues', events: Float64Array.from(this.batch.splice(0).flat()) });
  }

  private sendModel(id: number): void {
    const { nco } = this.setupOf(id);
    this.send({ type: 'errorOnly', on: true, id, model: errorModel(nco, this.tables.get(nco)) });
    this.setups.set(id, { setup: this.setupOf(id), modelled: true });
  }

  private number(setup: Setup): RendererSetup {
    const { nco, output, state } = setup;
    const { waveform: _waveform, bandLimit: _bandLimit, ...settings } = nco;
    const table = this.tables.get(nco);
    const sameTable = table === this.lastTable;
    const model = this.errorOnly ? errorModel(nco, table) : undefined;
    this.lastTable = table;
    this.setups.set(++this.lastId, { setup, modelled: this.errorOnly });
    return {
      id: this.lastId,
      settings,
      output,
      state,
      model,
      hasDc: hasDc(nco, table),
      table: sameTable ? undefined : table,
    };
  }
}
