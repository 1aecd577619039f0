import { checkField } from '../base/fields.ts';
import type { Plan } from '../core/job.ts';
import {
  CLOCK_FIELD,
  type NcoSettings,
  OUTPUT_FIELD,
  type Output,
  resolveSettings,
} from '../core/settings.ts';
import { ACW_FIELD, type Hertz } from '../core/words.ts';

/** The NCO that a transmission or a sweep is played on. */
export interface SignalOptions {
  clock?: Hertz;
  nco?: Partial<NcoSettings>;
  output?: Output;
  /** The peak level, as an ACW. */
  acw?: number;
}

/** Checks the signal's options, and hands back the others. */
export function resolveSignal<Options extends SignalOptions>(
  options: Options,
): [Pick<Plan, 'clock' | 'nco' | 'output'> & { acw: number }, Omit<Options, keyof SignalOptions>] {
  const {
    clock = CLOCK_FIELD.default,
    nco,
    output = OUTPUT_FIELD.default,
    acw = ACW_FIELD.default,
    ...others
  } = options;
  const signal = {
    clock: checkField('clock', CLOCK_FIELD, clock),
    output: checkField('output', OUTPUT_FIELD, output),
    nco: resolveSettings(nco),
    acw: checkField('acw', ACW_FIELD, acw),
  };
  return [signal, others];
}
