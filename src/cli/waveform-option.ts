import { Option } from 'commander';
import { checkField } from '../core/fields.ts';
import { NCO_FIELDS } from '../core/settings.ts';
import { WAVEFORM_NAMES, type Waveform } from '../core/waveform.ts';

export function waveformOption(): Option {
  const { help, default: initial } = NCO_FIELDS.waveform;
  return new Option('--waveform <name>', `${help}: ${WAVEFORM_NAMES.join(', ')}`).default(initial);
}

export function readWaveform(typed: string): Waveform {
  return checkField('--waveform', NCO_FIELDS.waveform, typed);
}
