import { fcwToFrequency, type Hertz } from '../core/words.ts';
import { noteFrequency } from '../instrument/voice-settings.ts';
import { type Modem, type ModemOptions, modemProblem, planModem } from '../modulation/modem.ts';
import { MODES } from '../modulation/modes.ts';
import { MODEM_KEYS } from './settings/radio-fields.ts';
import { type Settings, toneFcw } from './settings/settings.ts';
import type { SourceSwitch } from './source-switch.ts';
import type { Notes } from './sources/notes.ts';
import { Store } from './store.ts';

/** A tone below hearing, such as a lesson's slow wheel, is no carrier, so the mode's own is used. */
const LOWEST_FOLLOWED: Hertz = 20;

/** The modem that the settings and the keyboard describe. Both ends of the page's loop use it. */
export class ModemPlanner {
  /** `modem` may not fit the clock: check it before use. */
  readonly plan: Store<{ modem: Modem }>;
  /** The last note's frequency, or the test tone's if that sounded later. */
  readonly played = new Store({ frequency: 0 as Hertz });
  private lastKey: number | undefined;

  constructor(
    private readonly clock: Hertz,
    private readonly settings: Settings,
    sources: SourceSwitch,
    held: Notes['held'],
  ) {
    this.plan = new Store({ modem: planModem({}, clock) });
    settings.watch([...MODEM_KEYS, 'cycles', 'accumulatorBits', 'a4'], () => this.follow());
    sources.status.watch(['source'], ({ source }) => {
      if (source === 'tone') this.lastKey = undefined;
      this.follow();
    });
    held.watch(['keys'], ({ keys }) => {
      if (sources.current !== 'song') this.lastKey = [...keys.values()].at(-1) ?? this.lastKey;
      this.follow();
    });
  }

  /** The Bell and RTTY tones are standards, and `room` fills a speaker's range, so they stay put whatever is played. */
  get canFollow(): boolean {
    return ['packet', 'morse'].includes(MODES[this.settings.state.modemMode].framing);
  }

  /** Whether the carrier is the note's or the test tone's. */
  get follows(): boolean {
    return this.settings.state.modemFollows && this.canFollow;
  }

  /** A signal from `elsewhere` knows nothing of the note that was played here, so its carrier is left to be found. */
  options({ elsewhere = false } = {}): ModemOptions {
    const { state } = this.settings;
    const hop = state.hop && MODES[state.modemMode].framing === 'packet';
    const { frequency } = this.played.state;
    const followed = elsewhere || frequency < LOWEST_FOLLOWED ? 0 : frequency;
    const options = {
      mode: state.modemMode,
      carrier: this.follows ? followed : state.modemCarrier,
      shift: state.modemShift,
      baud: state.modemBaud,
      shape: state.modemShape,
      reverse: state.modemReverse,
      unshift: state.modemUnshift,
      hop,
      channels: hop ? state.hopChannels : [],
      channelCount: state.hopCount,
      dwell: state.hopDwell,
      seed: state.hopSeed,
    };
    // A note too low or too high for the signal to fit around it is no carrier either.
    return this.follows && modemProblem(planModem(options, this.clock))
      ? { ...options, carrier: 0 }
      : options;
  }

  /** The modem whose channels Hop takes: this one, or plain FSK from `carrier` up if its mode has no packets. */
  hopper(carrier = this.played.state.frequency): Modem {
    const { modem } = this.plan.state;
    if (modem.hopping && modem.framing === 'packet') return modem;
    const { hopChannels: channels, hopCount: channelCount, hopSeed: seed } = this.settings.state;
    return planModem({ mode: 'fsk', carrier, hop: true, channels, channelCount, seed }, modem.clock);
  }

  /** The shift that moves the note or the test tone onto a channel. A negative frequency moves the other way. */
  shiftTo(channel: Hertz): Hertz {
    const backward = this.lastKey === undefined && this.settings.state.cycles < 0;
    return (backward ? -1 : 1) * (channel - this.played.state.frequency);
  }

  private follow(): void {
    const { accumulatorBits, a4 } = this.settings.state;
    const tone = Math.abs(fcwToFrequency(toneFcw(this.settings.state), this.clock, accumulatorBits));
    this.played.set({ frequency: this.lastKey === undefined ? tone : noteFrequency(this.lastKey, a4) });
    const modem = planModem(this.options(), this.clock);
    if (JSON.stringify(modem) !== JSON.stringify(this.plan.state.modem)) this.plan.set({ modem });
  }
}
