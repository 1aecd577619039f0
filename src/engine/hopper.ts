import { type Slot, slots } from '../modulation/hopping.ts';
import { Cue } from '../render/ensemble/cues.ts';
import type { Conductor } from './conductor.ts';
import type { Keyer } from './keyer.ts';
import type { ModemLink } from './modem-link.ts';
import { LINK_KEYS } from './settings/radio-fields.ts';
import { soon } from './stage/protocol.ts';

const AHEAD_SECONDS = 1;
const SHORTEST_DWELL_SECONDS = 0.005;

/** With Hop on, moves the test tone, notes or a song through the modem's channels. A latched digit holds it still. */
export class Hopper {
  private readonly conductor: Conductor;
  private readonly link: ModemLink;
  private readonly keyer: Keyer;
  /** What the cues in the queue were made from. */
  private planned = '';
  private run: { route: Iterator<Slot, never>; dwell: number; due: number } | undefined;

  constructor(conductor: Conductor, link: ModemLink, keyer: Keyer) {
    this.conductor = conductor;
    this.link = link;
    this.keyer = keyer;
    const replan = (): void => this.replan();
    conductor.status.watch(['source', 'clearings'], replan);
    conductor.settings.watch(LINK_KEYS, replan);
    link.plan.watch(['modem'], replan);
    link.played.watch(['frequency'], replan);
    keyer.keys.watch(['latched'], replan);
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
    const { source, settings } = conductor;
    if (!settings.state.hop || this.keyer.keys.state.latched || !['tone', 'notes', 'song'].includes(source))
      return [];
    const { channels, clock } = link.hopper();
    // A song has no one pitch to move onto a channel, so it moves by the steps between them.
    const origin = source === 'song' ? channels[0] : link.played.state.frequency;
    const fitting = channels.filter((channel) => channel < clock / 2);
    return fitting.map((channel) => Number(((channel - origin) / clock).toFixed(15)));
  }

  private replan(): void {
    const { conductor } = this;
    const { link, settings, status, host } = conductor;
    const channels = this.shifts();
    const { hopDwell, hopSeed, hopChannels } = settings.state;
    const plan = JSON.stringify([
      status.state.clearings,
      channels.length > 0 && [channels, hopDwell, hopSeed],
    ]);
    if (plan === this.planned) return;
    this.planned = plan;
    this.run = undefined;
    // A take brings its own hops.
    if (conductor.source === 'take') return;
    link.drop([Cue.hop]);
    if (channels.length === 0) {
      link.cue([soon(), Cue.hop, 0, 0, 0]);
      return;
    }
    const hopping = { dwell: 1, seed: hopChannels.length > 0 ? undefined : hopSeed };
    const dwell = Math.max(SHORTEST_DWELL_SECONDS, hopDwell) * host.clock;
    this.run = { route: slots({ channels, hopping, family: 'fsk' }), dwell, due: conductor.ahead(0) + dwell };
    this.hop(soon());
    this.tick();
  }

  private hop(at: number): void {
    if (this.run) this.conductor.link.cue([at, Cue.hop, this.run.route.next().value.carrier, 0, 0]);
  }
}
