import { SWEEP_FIELDS, sweepPlan } from '../../modulation/sweep.ts';
import { addFieldOptions, type Flags, newCommand, readFields } from '../options.ts';
import { addSignalOptions, readSignal, writePlan } from '../signal-options.ts';

export const command = newCommand(
  'sweep',
  'render a linear or logarithmic sweep, to WAV, CSV or a job file',
  ['sweep --from 20 --to 20k --seconds 5 --log -o sweep.wav'],
);
addSignalOptions(addFieldOptions(command, SWEEP_FIELDS)).action((flags: Flags) =>
  writePlan(flags, sweepPlan({ ...readFields(SWEEP_FIELDS, flags), ...readSignal(flags) })),
);
