import { InputError } from '../core/errors.ts';
import {
  checkField,
  choiceField,
  customField,
  type Fields,
  integerField,
  type NumberField,
  numberField,
  resolveFields,
  switchField,
} from '../core/fields.ts';
import { formatQuantity } from '../core/quantity.ts';
import { CLOCK_FIELD, NCO_FIELDS } from '../core/settings.ts';
import type { Hertz } from '../core/words.ts';
import { MODES, type Mode, type ModeName } from './modes.ts';

const MAX_CHANNELS = 256;
const USUAL_CARRIER = 1800;
/** A symbol's edges fall on whole samples, and FSK minds that less than phase and amplitude do. */
const FEWEST_SAMPLES = { fsk: 4, psk: 8, ask: 8 };
const MOST_SAMPLES = 2 ** 17;

function channelsProblem(value: unknown): string | undefined {
  const isFrequency = (entry: unknown): boolean => Number.isFinite(entry) && (entry as number) > 0;
  const valid = Array.isArray(value) && value.length <= MAX_CHANNELS && value.every(isFrequency);
  return valid ? undefined : `must be a list of up to ${MAX_CHANNELS} frequencies above 0 Hz`;
}

function tunable(label: string, help: string, unit: 'Hz' | 'baud'): NumberField {
  return numberField({ label, help: `${help}; 0 takes the mode's own`, unit, min: 0, max: 1e12, default: 0 });
}

export const MODEM_FIELDS = {
  mode: choiceField({
    label: 'Mode',
    help: 'modulation',
    choices: Object.keys(MODES) as ModeName[],
    default: 'qpsk',
  }),
  carrier: tunable('Carrier', 'centre frequency', 'Hz'),
  shift: tunable('Shift', 'distance between neighbouring FSK tones', 'Hz'),
  baud: tunable('Rate', 'symbols a second (for morse, words a minute / 1.2)', 'baud'),
  hop: switchField({ label: 'Hop', help: 'hop between channels', default: false }),
  channels: customField<number[]>({
    label: 'Channels',
    help: 'frequencies to hop through in turn, in place of a pseudo-random order',
    problem: channelsProblem,
    default: [],
  }),
  channelCount: integerField({
    label: 'Count',
    help: 'channels of the pseudo-random order, side by side from the carrier upward',
    min: 2,
    max: MAX_CHANNELS,
    default: 8,
  }),
  dwell: numberField({
    label: 'Dwell',
    help: 'time on each channel, rounded to whole symbols',
    unit: 's',
    min: 0,
    max: 60,
    default: 0.1,
  }),
  seed: { ...NCO_FIELDS.seed, help: 'seed of the pseudo-random hop order' },
} satisfies Fields;

/** What a sender and a receiver must agree on. Each has a default. */
export interface ModemOptions {
  mode?: ModeName;
  /** The centre frequency. */
  carrier?: Hertz;
  /** The distance between neighbouring FSK tones. */
  shift?: Hertz;
  baud?: number;
  hop?: boolean;
  /** Frequencies to hop through in turn. Without them, `hop` takes `channelCount` in the order of `seed`. */
  channels?: number[];
  channelCount?: number;
  /** Seconds on each channel. */
  dwell?: number;
  seed?: number;
}

export interface Hopping {
  /** Symbols on each channel. */
  dwell: number;
  /** Undefined for a typed list, which is taken in turn. */
  seed: number | undefined;
}

/** A mode with all its numbers. */
export interface Modem extends Mode {
  name: ModeName;
  clock: Hertz;
  shift: Hertz;
  /** The carrier alone, unless it hops. A packet's preamble is on the first. */
  channels: Hertz[];
  hopping: Hopping | undefined;
  /** Samples in a symbol, as a rule no whole number. */
  period: number;
}

/** Why the modem does not fit between 0 Hz and clock/2; undefined if it does. */
export function modemProblem({
  name,
  family,
  clock,
  baud,
  shift,
  points,
  channels,
  period,
}: Modem): string | undefined {
  const hertz = (frequency: Hertz): string => formatQuantity(frequency, 'Hz');
  const reach = ((points.length - 1) * shift + baud) / 2;
  const [lowest, highest] = [Math.min(...channels), Math.max(...channels)];
  const band = (carrier: Hertz): string =>
    `${name} at ${baud} baud takes ${hertz(reach)} on each side of its ${hertz(carrier)} carrier`;
  if (highest + reach > clock / 2) {
    const remedy = `lower the carrier, the shift or the baud${channels.length > 1 ? ', or use fewer channels' : ''}`;
    return `${band(highest)}, which passes clock/2 (${hertz(clock / 2)}) and would alias: ${remedy}`;
  }
  if (lowest < reach)
    return `${band(lowest)}, which passes 0 Hz: raise the carrier, or lower the shift or the baud`;
  if (period >= FEWEST_SAMPLES[family] && period <= MOST_SAMPLES) return undefined;
  const span = `${FEWEST_SAMPLES[family]} to ${MOST_SAMPLES} samples`;
  return `baud ${baud} gives ${Number(period.toPrecision(3))} samples a symbol at this clock, and ${name} needs ${span}`;
}

export function checkModem(modem: Modem): Modem {
  const problem = modemProblem(modem);
  if (problem) throw new InputError(problem);
  return modem;
}

/** Fills in the mode's own numbers. The result may not fit the clock. */
export function planModem(options: ModemOptions, clock: Hertz): Modem {
  checkField('clock', CLOCK_FIELD, clock);
  const given = resolveFields('options', MODEM_FIELDS, options);
  const mode: Mode = MODES[given.mode];
  const baud = given.baud || mode.baud;
  const shift = mode.family === 'fsk' ? given.shift || (mode.shift ?? 2 * baud) : 0;
  const width = (mode.points.length - 1) * shift + 2 * baud;
  const carrier = given.carrier || (mode.carrier ?? Math.max(USUAL_CARRIER, width / 2 + baud));

  const typed = given.channels.length > 0;
  const hops = given.hop || typed;
  if (hops && mode.framing !== 'packet') {
    throw new InputError(`${given.mode} cannot hop: it has no preamble to tell a receiver when. Use fsk`);
  }
  // But for FSK, each dwell opens with a pilot symbol, and needs room for data after it.
  const dwell = Math.max(mode.family === 'fsk' ? 1 : 2, Math.round(given.dwell * baud));
  return {
    ...mode,
    name: given.mode,
    clock,
    baud,
    shift,
    channels: typed
      ? given.channels
      : Array.from({ length: hops ? given.channelCount : 1 }, (_, k) => carrier + k * width),
    hopping: hops ? { dwell, seed: typed ? undefined : given.seed } : undefined,
    period: clock / baud,
  };
}

export function resolveModem(options: ModemOptions, clock: Hertz): Modem {
  return checkModem(planModem(options, clock));
}

export function toneOf({ points, shift }: Modem, carrier: Hertz, symbol: number): Hertz {
  return carrier + points[symbol].offset * shift;
}
