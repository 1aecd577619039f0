import { type Slot, slots } from '../modulation/hopping.ts';
import { MixerEvent } from '../render/mixer/events.ts';
import type { Keyer } from './keyer.ts';
import type { ModemPlanner } from './modem-planner.ts';
import { soon } from './renderer/protocol.ts';
import { MODEM_KEYS } from './settings/radio-fields.ts';
import type { SourceSwitch } from './source-switch.ts';
import type { Transmitter } from './sources/transmitter.ts';

const AHEAD_SECONDS = 1;
const SHORTEST_DWELL_SECONDS = 0.005;

/** With Hop on, moves whatever is sounding through the modem's channels. A latched digit holds it still. */
export class Hopper {
  /** What the cues in the queue were made from. */
  private planned = '';
  private run: { route: Iterator<Slot, never>; dwell: number; due: number } | undefined;

  constructor(
    private readonly conductor: SourceSwitch,
    private readonly link: ModemPlanner,
    private readonly keyer: Keyer,
    private readonly transmitter: Transmitter,
  ) {
    const replan = (): void => this.replan();
    conductor.status.watch(['source', 'clearings'], replan);
    conductor.settings.watch(MODEM_KEYS, replan);
    link.plan.watch(['modem'], replan);
    link.played.watch(['frequency'], replan);
    keyer.keys.watch(['latched'], replan);
    transmitter.activity.watch(['sweeping'], replan);
  }

  tick(): void {
    const { run, conductor } = this;
    if (!run) return;
    run.due = Math.max(run.due, conductor.host.now());
    for (; run.due < conductor.ahead(AHEAD_SECONDS); run.due += run.dwell) this.hop(Math.round(run.due));
  }

  /** The channels as shifts of what is sounding, in cycles/sample. Those past clock/2 are left out. */
  private shifts(): number[] {
    const { conductor, link } = this;
    const { source, settings, host } = conductor;
    const { modem } = link.plan.state;
    const isMessage = source === 'modem' && !this.transmitter.activity.state.sweeping;
    const still = this.keyer.keys.state.latched || ['off', 'chip', 'take'].includes(source);
    // A packet and a `room` message have their hops in their own words.
    if (!settings.state.hop || still || (isMessage && modem.hopping)) return [];
    const { channels } = isMessage ? link.hopper(modem.channels[0]) : link.hopper();
    // A song or a sweep has no one pitch to move onto a channel, so it moves by the steps between them.
    const origin = isMessage ? modem.channels[0] : channels[0];
    const pitched = source === 'tone' || source === 'notes';
    return channels
      .filter((channel) => channel < host.clock / 2)
      .map((channel) => (pitched ? link.shiftTo(channel) : channel - origin))
      .map((shift) => Number((shift / host.clock).toFixed(15)));
  }

  private replan(): void {
    const { conductor } = this;
    const { link, settings, status, host } = conductor;
    const channels = this.shifts();
    const { hopDwell, hopSeed, hopChannels } = settings.state;
    const plan = JSON.stringify([
      status.state.clearings,
      channels.length > 0 && [channels, hopDwell, hopSeed, hopChannels.length],
    ]);
    if (plan === this.planned) return;
    this.planned = plan;
    this.run = undefined;
    // A take brings its own hops.
    if (conductor.source === 'take') return;
    link.drop([MixerEvent.hop]);
    if (channels.length === 0) {
      link.cue([soon(), MixerEvent.hop, 0, 0, 0]);
      return;
    }
    const hopping = { dwell: 1, seed: hopChannels.length > 0 ? undefined : hopSeed };
    const dwell = Math.max(SHORTEST_DWELL_SECONDS, hopDwell) * host.clock;
    this.run = { route: slots({ channels, hopping, family: 'fsk' }), dwell, due: conductor.ahead(0) + dwell };
    this.hop(soon());
    this.tick();
  }

  private hop(at: number): void {
    if (this.run) this.conductor.link.cue([at, MixerEvent.hop, this.run.route.next().value.carrier, 0, 0]);
  }
}
