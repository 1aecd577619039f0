import { checkField, checkKeys, type Fields, resolveFields, type Values } from '../base/fields.ts';
import type { Plan } from '../core/job.ts';
import {
  CLOCK_FIELD,
  type NcoSettings,
  OUTPUT_FIELD,
  type Output,
  resolveSettings,
} from '../core/settings.ts';
import { ACW_FIELD, type Hertz } from '../core/words.ts';

/** The NCO (numerically controlled oscillator) that a transmission or a sweep is played on. */
export interface GeneratorOptions {
  /** The sample rate in hertz. The default is 48000. */
  clock?: Hertz;
  /** The oscillator's settings, such as its bit widths. */
  nco?: Partial<NcoSettings>;
  /** `sin` (the default), `cos`, or `iq` for both. */
  output?: Output;
  /** The peak level as an amplitude control word, from 0 to 65536 (full scale, the default). */
  acw?: number;
}

/** Checks the generator's options, and the others against `fields`. */
export function resolveGenerator<F extends Fields>(
  options: GeneratorOptions,
  fields: F,
): [Pick<Plan, 'clock' | 'nco' | 'output'> & { acw: number }, Values<F>] {
  checkKeys('options', [...Object.keys(fields), 'clock', 'nco', 'output', 'acw'], options);
  const {
    clock = CLOCK_FIELD.default,
    nco,
    output = OUTPUT_FIELD.default,
    acw = ACW_FIELD.default,
    ...others
  } = options;
  const generator = {
    clock: checkField('clock', CLOCK_FIELD, clock),
    output: checkField('output', OUTPUT_FIELD, output),
    nco: resolveSettings(nco),
    acw: checkField('acw', ACW_FIELD, acw),
  };
  return [generator, resolveFields('options', fields, others)];
}
