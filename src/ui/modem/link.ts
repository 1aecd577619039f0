// The modem that the page's settings and its keyboard describe.
import { fcwToFrequency, type Hertz } from '../../core/words.ts';
import { type Modem, type ModemOptions, planModem } from '../../modulation/modem.ts';
import { MODES } from '../../modulation/modes.ts';
import { context } from '../engine/context.ts';
import { session } from '../state/session.ts';
import { settings, toneFcw } from '../state/settings.ts';
import { Store } from '../state/store.ts';
import { LINK_KEYS } from './fields.ts';

let lastPlayed: 'tone' | 'note' = 'tone';

/** The last note's frequency, or the test tone's if that sounded later. */
export function playedFrequency(): Hertz {
  if (lastPlayed === 'note') return session.state.noteFrequency;
  return Math.abs(fcwToFrequency(toneFcw(), context.sampleRate, settings.state.accumulatorBits));
}

/** The Bell and RTTY tones are standards, and stay put whatever is played. */
export function canFollow(): boolean {
  return ['packet', 'morse'].includes(MODES[settings.state.modemMode].framing);
}

export function modemOptions(follows = settings.state.modemFollows): ModemOptions {
  const { modemMode, modemCarrier, modemShift, modemBaud, hopChannels, hopCount, hopDwell, hopSeed } =
    settings.state;
  const hop = settings.state.hop && MODES[modemMode].framing === 'packet';
  return {
    mode: modemMode,
    carrier: follows && canFollow() ? playedFrequency() : modemCarrier,
    shift: modemShift,
    baud: modemBaud,
    hop,
    channels: hop ? hopChannels : [],
    channelCount: hopCount,
    dwell: hopDwell,
    seed: hopSeed,
  };
}

/** `modem` may not fit the clock: check it before use. */
export const link = new Store<{ modem: Modem }>({ modem: planModem({}, context.sampleRate) });

function follow(): void {
  const { carrier } = session.state;
  if (carrier === 'tone' || carrier === 'note') lastPlayed = carrier;
  const modem = planModem(modemOptions(), context.sampleRate);
  if (JSON.stringify(modem) !== JSON.stringify(link.state.modem)) link.set({ modem });
}

settings.watch([...LINK_KEYS, 'cycles', 'accumulatorBits'], follow);
session.watch(['carrier', 'noteFrequency'], follow);
