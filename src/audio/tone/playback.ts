import type { BaseContext, Unit } from 'tone';
import type { AudioHost } from '../host.ts';
import { Gate } from '../protocol.ts';
import { signalInputs } from '../signal-inputs.ts';
import { SourceNode, type SourceOptions } from '../source-node.ts';
import { type GateKind, Gates } from './gates.ts';
import { sampleAt, unawaited } from './tone-source.ts';
import { TransportSchedule } from './transport-schedule.ts';

export class GatedNode extends SourceNode {
  constructor(host: AudioHost, options: SourceOptions) {
    super(host, 'phasewheel-oscillator', options, signalInputs(4));
  }

  gate(at: number, kind: GateKind): void {
    unawaited(this.sendEvents(Float64Array.of(at, kind, Number(!this.client.isReady), 0, 0)));
  }
}

/** When an oscillator sounds: by the context's samples, or, while synced, by a score on the Transport. */
export class Playback {
  private readonly gates: Gates;
  private synced: { schedule: TransportSchedule; score: Gates } | undefined;

  constructor(
    private readonly context: BaseContext,
    node: GatedNode,
    onstop: () => void,
  ) {
    this.gates = new Gates({
      issue: (at, kind) => {
        node.gate(at, kind);
        if (kind !== Gate.stop) return undefined;
        const timer = context.setTimeout(onstop, at / context.sampleRate - context.currentTime);
        return () => context.clearTimeout(timer);
      },
      withdrawn: (at) => unawaited(node.cancelAfter(at)),
    });
  }

  get started(): boolean {
    const { synced, context } = this;
    if (!synced) return this.gates.isOn(sampleAt(this.context));
    return synced.schedule.running && synced.score.isOn(context.transport.getTicksAtTime(context.now()));
  }

  add(time: Unit.Time | undefined, kind: GateKind): void {
    const { synced } = this;
    if (synced) {
      synced.score.add(synced.schedule.position(time), kind);
      // The Transport may have passed that point already.
      if (synced.schedule.running) this.follow(this.context.now());
    } else this.play(time, kind);
  }

  sync(): void {
    if (this.synced) return;
    const schedule = new TransportSchedule(
      this.context,
      (time) => this.play(time, Gate.stop),
      (time) => this.follow(time),
    );
    const score = new Gates({ issue: (at, kind) => schedule.schedule(at, (time) => this.play(time, kind)) });
    this.synced = { schedule, score };
  }

  /** Takes the score off the Transport, and stops. */
  unsync(): void {
    this.synced?.schedule.dispose();
    this.synced = undefined;
    this.play(this.context.currentTime, Gate.stop);
  }

  /** Sounds at `time` if the score does. */
  private follow(time: Unit.Seconds): void {
    const on = this.synced?.score.isOn(this.context.transport.getTicksAtTime(time));
    if (on !== this.gates.isOn(sampleAt(this.context, time))) this.play(time, on ? Gate.start : Gate.stop);
  }

  private play(time: Unit.Time | undefined, kind: GateKind): void {
    // Offline, Tone's own clock runs to the end before a sample is rendered, so the raw one tells what is past.
    const earliest = sampleAt(this.context, this.context.rawContext.currentTime);
    this.gates.add(Math.max(sampleAt(this.context, time), earliest), kind);
    this.gates.forgetBefore(earliest);
  }
}
