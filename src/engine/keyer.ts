import { checkBelowNyquist, type Hertz, type Turns } from '../core/words.ts';
import { MixerEvent } from '../render/mixer/events.ts';
import type { ModemPlanner } from './modem-planner.ts';
import { soon } from './renderer/protocol.ts';
import type { RendererClient } from './renderer-client.ts';
import { MODEM_KEYS } from './settings/radio-fields.ts';
import type { Settings } from './settings/settings.ts';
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
    private readonly renderer: RendererClient,
    private readonly clock: Hertz,
    private readonly settings: Settings,
    private readonly sources: SourceSwitch,
    private readonly planner: ModemPlanner,
    private readonly tone: TestTone,
    private readonly notes: Notes,
  ) {
    this.keys.watch('all', () => this.send());
    sources.status.watch(['source', 'clearings'], () => this.send());
    settings.watch(['keying', 'keyingShift'], () => this.send());
    settings.watch(MODEM_KEYS, () => this.unlatch());
    sources.unlatched.listen((cause) =>
      this.keys.set(cause === 'panic' ? { space: false, latched: null } : { latched: null }),
    );
  }

  /** Whether ASK is keeping the sound off, as it does until Space is down. A song plays on regardless. */
  get gated(): boolean {
    return (
      this.settings.state.keying === 'ask' &&
      !this.keys.state.space &&
      this.sources.current !== 'song' &&
      this.applies
    );
  }

  /** How many digit keys have a symbol or, while hopping, a channel. */
  get digits(): number {
    const { hop } = this.settings.state;
    return Math.min(
      MOST_DIGITS,
      (hop ? this.planner.hopper().channels : this.planner.plan.state.modem.points).length,
    );
  }

  setSpace(space: boolean): void {
    if (space && (this.applies || this.sources.current === 'modem')) this.ensureCarrier();
    this.keys.set({ space });
  }

  /** Switching it on in silence starts the test tone, so that there is something to hop. */
  setHop(hop: boolean): void {
    this.settings.set({ hop });
    if (hop && this.applies) this.ensureCarrier();
  }

  /** A digit stays latched until another is picked. Picking it again lets go. */
  pick(digit: number): void {
    const { planner } = this;
    if (this.keys.state.latched?.digit === digit) {
      this.unlatch();
      return;
    }
    this.ensureCarrier();
    const { hop: isChannel } = this.settings.state;
    const { points, shift } = planner.plan.state.modem;
    const target = isChannel
      ? planner.hopper().channels[digit]
      : planner.played.state.frequency + points[digit].offset * shift;
    const keyed = isChannel
      ? { ...UNKEYED, shift: planner.shiftTo(target) }
      : { shift: points[digit].offset * shift, phase: points[digit].phase, gain: points[digit].amplitude };
    checkBelowNyquist(`${isChannel ? 'Channel' : 'Symbol'} ${digit} at`, target, this.clock);
    this.keys.set({ latched: { ...keyed, digit, isChannel } });
  }

  unlatch(): void {
    this.keys.set({ latched: null });
  }

  private get applies(): boolean {
    return !['modem', 'chip', 'take'].includes(this.sources.current);
  }

  /** The test tone is the carrier, unless a note is held or a song plays. In Play, only those are keyed. */
  private ensureCarrier(): void {
    const source = this.sources.current;
    const held = source === 'notes' && this.notes.holding;
    if (source !== 'song' && !held && this.settings.state.workspace !== 'play') this.tone.play();
  }

  private spaceKeying(): Keyed {
    const { keying, keyingShift } = this.settings.state;
    if (this.gated) return { ...UNKEYED, gain: 0 };
    if (!this.keys.state.space || keying === 'ask') return UNKEYED;
    return keying === 'fsk' ? { ...UNKEYED, shift: keyingShift } : { ...UNKEYED, phase: 0.5 };
  }

  private send(): void {
    // A take brings its own keying.
    if (this.sources.current === 'take') return;
    const [space, digit] = this.applies
      ? [this.spaceKeying(), this.keys.state.latched ?? UNKEYED]
      : [UNKEYED, UNKEYED];
    const shift = (space.shift + digit.shift) / this.clock;
    this.renderer.post([
      soon(),
      MixerEvent.key,
      shift,
      (space.phase + digit.phase) % 1,
      Math.min(1, space.gain * digit.gain),
    ]);
  }
}
