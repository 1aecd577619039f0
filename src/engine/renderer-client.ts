import { errorModel } from '../analysis/error-model.ts';
import type { PackedEvent } from '../core/event-queue.ts';
import type { Table } from '../core/table.ts';
import type { TableCache } from '../core/table-cache.ts';
import { MixerEvent } from '../render/mixer/events.ts';
import type { Setup } from '../render/take/take.ts';
import type { AudioDevice, RendererListener, RendererPort } from './audio-device.ts';
import { hasDc } from './renderer/dc-blocker.ts';
import type { RendererCommand, RendererReport, RendererSetup } from './renderer/protocol.ts';

/** A longer message would keep the first events of a dense sequence waiting while the rest are worked out. */
const MOST_EVENTS_A_MESSAGE = 4096;

/** The engine's end of the renderer. It gathers events into messages, and numbers the setups that it has sent. */
export class RendererClient {
  private connection: { port: RendererPort; listener: RendererListener } | undefined;
  private batch: PackedEvent[] = [];
  /** Those that the renderer may still report, and whether each has been given an error model. */
  private readonly setups = new Map<number, { setup: Setup; modelled: boolean }>();
  private lastId = 0;
  private lastTable: Table | undefined;
  private errorOnly = false;

  constructor(
    private readonly device: Pick<AudioDevice, 'openRenderer'>,
    private readonly tables: TableCache,
  ) {}

  /** Starts a renderer, in place of any before it. */
  open(setup: Setup, listener: RendererListener): void {
    this.batch = [];
    const onreport = (report: RendererReport): void => {
      listener.onreport(report);
      const { setupId, awaited } = report;
      for (const id of this.setups.keys()) {
        if (id <= awaited.newest && id !== setupId && !awaited.ids.includes(id)) this.setups.delete(id);
      }
      if (this.errorOnly && !this.setups.get(setupId)?.modelled) this.sendModel(setupId);
    };
    const oncrash = (): void => {
      this.connection = undefined;
      listener.oncrash();
    };
    const first = { ...this.number(setup), table: this.tables.get(setup.nco) };
    this.connection = { port: this.device.openRenderer(first, { ...listener, onreport, oncrash }), listener };
    this.setErrorOnly(this.errorOnly);
  }

  /** One message carries all that a gesture causes, so that a chord's notes start on one sample. */
  post(event: PackedEvent): void {
    const count = this.batch.push(event);
    if (count === 1) queueMicrotask(() => this.flush());
    if (count === MOST_EVENTS_A_MESSAGE) this.flush();
  }

  /** Drops the events that are not yet due: those of these kinds, or all. */
  drop(kinds?: number[]): void {
    this.send({ type: 'drop', kinds });
  }

  /** Changes the datapath at once, or at sample `at`. */
  setUp(setup: Setup, at?: number): void {
    const numbered = this.number(setup);
    this.send({ type: 'setup', setup: numbered, timed: at !== undefined });
    if (at !== undefined) this.post([at, MixerEvent.setup, numbered.id, 0, 0]);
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
    const { connection } = this;
    // A crash rejects all that is under way, and is reported once by itself.
    connection?.port
      .send(command)
      .catch((error: unknown) => connection === this.connection && connection.listener.onerror(error));
  }

  private flush(): void {
    if (this.batch.length > 0)
      this.send({ type: 'events', events: Float64Array.from(this.batch.splice(0).flat()) });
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
    const changed = table === this.lastTable ? undefined : table;
    const model = this.errorOnly ? errorModel(nco, table) : undefined;
    this.lastTable = table;
    this.setups.set(++this.lastId, { setup, modelled: this.errorOnly });
    return { id: this.lastId, settings, output, state, model, hasDc: hasDc(nco, table), table: changed };
  }
}
