import { checkBelowNyquist, type Hertz, type Turns } from '../core/words.ts';
import { MixerEvent } from '../render/mixer/events.ts';
import type { ModemPlanner } from './modem-planner.ts';
import { soon } from './renderer/protocol.ts';
import { MODEM_KEYS } from './settings/radio-fields.ts';
import type { SourceSwitch } from './source-switch.ts';
import type { Notes } from './sources/notes.ts';
import type { TestTone } from './sources/test-tone.ts';
import { Store } from './store.ts';

export const MOST_DIGITS = 20;

/** What a key does to whatever is sounding. */
interface Keyed {
  /** Added to the frequency. */
  shift: Hertz;
  phase: Turns;
  gain: number;
}

const UNKEYED: Keyed = { shift: 0, phase: 0, gain: 1 };

/** Space and the digit keys both key the test tone, notes or a song, and what they do adds up. */
export class Keyer {
  readonly keys = new Store<{
    space: boolean;
    latched: (Keyed & { digit: number; isChannel: boolean }) | null;
  }>({
    space: false,
    latched: null,
  });

  constructor(
    private readonly conductor: SourceSwitch,
    private readonly link: ModemPlanner,
    private readonly tone: TestTone,
    private readonly notes: Notes,
  ) {
    const { settings, status, unlatched } = conductor;
    this.keys.watch('all', () => this.send());
    status.watch(['source', 'clearings'], () => this.send());
    settings.watch(['keying', 'keyingShift'], () => this.send());
    settings.watch(MODEM_KEYS, () => this.unlatch());
    unlatched.listen((cause) =>
      this.keys.set(cause === 'panic' ? { space: false, latched: null } : { latched: null }),
    );
  }

  /** Whether ASK is keeping the sound off, as it does until Space is down. A song plays on regardless. */
  get gated(): boolean {
    const { settings, source } = this.conductor;
    return settings.state.keying === 'ask' && !this.keys.state.space && source !== 'song' && this.applies;
  }

  /** How many digit keys have a symbol or, while hopping, a channel. */
  get digits(): number {
    const { hop } = this.conductor.settings.state;
    return Math.min(
      MOST_DIGITS,
      (hop ? this.link.hopper().channels : this.link.plan.state.modem.points).length,
    );
  }

  setSpace(space: boolean): void {
    if (space && (this.applies || this.conductor.source === 'modem')) this.ensureCarrier();
    this.keys.set({ space });
  }

  /** Switching it on in silence starts the test tone, so that there is something to hop. */
  setHop(hop: boolean): void {
    this.conductor.settings.set({ hop });
    if (hop && this.applies) this.ensureCarrier();
  }

  /** A digit stays latched until another is picked. Picking it again lets go. */
  pick(digit: number): void {
    const { conductor, link } = this;
    if (this.keys.state.latched?.digit === digit) {
      this.unlatch();
      return;
    }
    this.ensureCarrier();
    const { hop: isChannel } = conductor.settings.state;
    const { points, shift } = link.plan.state.modem;
    const target = isChannel
      ? link.hopper().channels[digit]
      : link.played.state.frequency + points[digit].offset * shift;
    const keyed = isChannel
      ? { ...UNKEYED, shift: link.shiftTo(target) }
      : { shift: points[digit].offset * shift, phase: points[digit].phase, gain: points[digit].amplitude };
    checkBelowNyquist(`${isChannel ? 'Channel' : 'Symbol'} ${digit} at`, target, conductor.host.clock);
    this.keys.set({ latched: { ...keyed, digit, isChannel } });
  }

  unlatch(): void {
    this.keys.set({ latched: null });
  }

  private get applies(): boolean {
    return !['modem', 'chip', 'take'].includes(this.conductor.source);
  }

  /** The test tone is the carrier, unless a note is held or a song plays. */
  private ensureCarrier(): void {
    const { source } = this.conductor;
    const held = source === 'notes' && this.notes.holding;
    if (source !== 'song' && !held) this.tone.play();
  }

  private spaceKeying(): Keyed {
    const { keying, keyingShift } = this.conductor.settings.state;
    if (this.gated) return { ...UNKEYED, gain: 0 };
    if (!this.keys.state.space || keying === 'ask') return UNKEYED;
    return keying === 'fsk' ? { ...UNKEYED, shift: keyingShift } : { ...UNKEYED, phase: 0.5 };
  }

  private send(): void {
    const { source, link, host } = this.conductor;
    // A take brings its own keying.
    if (source === 'take') return;
    const [space, digit] = this.applies
      ? [this.spaceKeying(), this.keys.state.latched ?? UNKEYED]
      : [UNKEYED, UNKEYED];
    const shift = (space.shift + digit.shift) / host.clock;
    link.cue([
      soon(),
      MixerEvent.key,
      shift,
      (space.phase + digit.phase) % 1,
      Math.min(1, space.gain * digit.gain),
    ]);
  }
}
