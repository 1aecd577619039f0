import { type Slot, slots } from '../modulation/hopping.ts';
import { MixerEvent } from '../render/mixer/events.ts';
import type { Keyer } from './keyer.ts';
import type { ModemPlanner } from './modem-planner.ts';
import { soon } from './renderer/protocol.ts';
import type { RendererClient } from './renderer-client.ts';
import { type Scheduler, stepwise } from './scheduler.ts';
import { MODEM_KEYS } from './settings/radio-fields.ts';
import type { Settings } from './settings/settings.ts';
import type { SourceSwitch } from './source-switch.ts';
import type { Transmitter } from './sources/transmitter.ts';

/** Shorter hops would only flood the queue. */
const SHORTEST_DWELL_SECONDS = 0.005;

/** With Hop on, moves whatever is sounding through the modem's channels. A latched digit holds it still. */
export class Hopper {
  /** What the events in the queue were made from. */
  private planned = '';

  constructor(
    private readonly renderer: RendererClient,
    private readonly scheduler: Scheduler,
    private readonly settings: Settings,
    private readonly sources: SourceSwitch,
    private readonly planner: ModemPlanner,
    private readonly keyer: Keyer,
    private readonly transmitter: Transmitter,
  ) {
    const replan = (): void => this.replan();
    sources.status.watch(['source', 'clearings'], replan);
    settings.watch(MODEM_KEYS, replan);
    planner.plan.watch(['modem'], replan);
    planner.played.watch(['frequency'], replan);
    keyer.keys.watch(['latched'], replan);
    transmitter.activity.watch(['sweeping'], replan);
  }

  /** The channels as shifts of what is sounding, in cycles/sample. Those past clock/2 are left out. */
  private shifts(): number[] {
    const { planner } = this;
    const source = this.sources.current;
    const { modem } = planner.plan.state;
    const isMessage = source === 'modem' && !this.transmitter.activity.state.sweeping;
    const still = this.keyer.keys.state.latched || ['off', 'chip', 'take'].includes(source);
    // A packet and a `room` message have their hops in their own words.
    if (!this.settings.state.hop || still || (isMessage && modem.hopping)) return [];
    const { channels } = isMessage ? planner.hopper(modem.channels[0]) : planner.hopper();
    // A song or a sweep has no one pitch to move onto a channel, so it moves by the steps between them.
    const origin = isMessage ? modem.channels[0] : channels[0];
    const pitched = source === 'tone' || source === 'notes';
    return channels
      .filter((channel) => channel < this.scheduler.clock / 2)
      .map((channel) => (pitched ? planner.shiftTo(channel) : channel - origin))
      .map((shift) => Number((shift / this.scheduler.clock).toFixed(15)));
  }

  private replan(): void {
    const channels = this.shifts();
    const { hopDwell, hopSeed, hopChannels } = this.settings.state;
    const plan = JSON.stringify([
      this.sources.status.state.clearings,
      channels.length > 0 && [channels, hopDwell, hopSeed, hopChannels.length],
    ]);
    if (plan === this.planned) return;
    this.planned = plan;
    this.scheduler.cancel('hops');
    // A take brings its own hops.
    if (this.sources.current === 'take') return;
    this.renderer.drop([MixerEvent.hop]);
    if (channels.length === 0) {
      this.renderer.post([soon(), MixerEvent.hop, 0, 0, 0]);
      return;
    }
    const hopping = { dwell: 1, seed: hopChannels.length > 0 ? undefined : hopSeed };
    const dwell = Math.max(SHORTEST_DWELL_SECONDS, hopDwell) * this.scheduler.clock;
    this.scheduler.start('hops', stepwise(this.hops(slots({ channels, hopping, family: 'fsk' }), dwell)));
  }

  private *hops(route: Iterator<Slot, never>, dwell: number): Generator<number, never> {
    const hop = (at: number): void =>
      this.renderer.post([at, MixerEvent.hop, route.next().value.carrier, 0, 0]);
    hop(soon());
    for (let due = this.scheduler.ahead(0) + dwell; ; due += dwell) {
      yield due;
      // Hops that a stall has missed are skipped.
      due = Math.max(due, this.scheduler.now());
      hop(Math.round(due));
    }
  }
}
