import { pointsProblem } from '../../analysis/meter.ts';
import { choiceField, customField, numberField, switchField, type Values } from '../../core/fields.ts';
import { NCO_FIELDS, OUTPUT_FIELD } from '../../core/settings.ts';
import { MODEM_PAGE_FIELDS } from '../modem/fields.ts';
import { HARDWARE_FIELDS } from '../panels/hardware/fields.ts';
import { PLAY_FIELDS } from '../play/fields.ts';

/** What makes the test tone. The defaults are the reference experiment. */
export const TONE_FIELDS = {
  ...NCO_FIELDS,
  accumulatorBits: { ...NCO_FIELDS.accumulatorBits, default: 24 },
  phaseBits: { ...NCO_FIELDS.phaseBits, default: 8 },
  // In cycles/sample, so that a link gives the same FCW on any sound card.
  cycles: numberField({
    label: 'Frequency',
    help: 'frequency of the test tone',
    min: -0.5,
    max: 0.5,
    default: 0.036,
  }),
};

export const METER_FIELDS = {
  points: customField({
    label: 'Record',
    help: 'samples in each record of the meter',
    default: 16_384,
    problem: pointsProblem,
  }),
  averages: numberField({
    label: 'Average',
    help: 'records averaged',
    integer: true,
    min: 1,
    max: 64,
    default: 4,
  }),
};

/**
 * Every setting of the page. Links and presets store these names and leave out the defaults, so neither a
 * name nor a default may change without a new version of that format.
 */
export const PAGE_FIELDS = {
  ...TONE_FIELDS,
  ...METER_FIELDS,
  ...PLAY_FIELDS,
  ...MODEM_PAGE_FIELDS,
  ...HARDWARE_FIELDS,
  output: OUTPUT_FIELD,
  volume: numberField({
    label: 'Volume',
    help: 'gain after the meter',
    unit: 'dB',
    min: -60,
    max: 0,
    default: -6,
  }),
  keying: choiceField({
    label: 'Keying',
    help: 'which word Space changes',
    choices: ['fsk', 'psk', 'ask'],
    default: 'fsk',
  }),
  keyingShift: numberField({
    label: 'Shift',
    help: 'how far FSK moves the carrier',
    unit: 'Hz',
    min: -4000,
    max: 4000,
    default: 200,
  }),
  axis: choiceField({
    label: 'Axis',
    help: 'frequency scale',
    choices: ['linear', 'log'],
    default: 'linear',
  }),
  frequencyUnit: choiceField({
    label: 'Unit',
    help: 'frequency unit',
    choices: ['hertz', 'cycles'],
    default: 'hertz',
  }),
  predictions: switchField({
    label: 'Predict',
    help: 'mark where theory puts the truncation spurs',
    default: true,
  }),
};

export type PageSettings = Values<typeof PAGE_FIELDS>;
export type SettingKey = keyof PageSettings;

export const NCO_KEYS = Object.keys(NCO_FIELDS) as (keyof typeof NCO_FIELDS)[];
export const TONE_KEYS = Object.keys(TONE_FIELDS) as (keyof typeof TONE_FIELDS)[];
