import { existsSync } from 'node:fs';
import { Option } from 'commander';
import { InputError, quote } from '../core/errors.ts';
import { NCO_FIELDS } from '../core/settings.ts';
import { WAVEFORM_NAMES, type Waveform } from '../core/waveform.ts';
import { MAX_CYCLE_BYTES, readCycle } from '../formats/cycle.ts';
import { readFile } from './read-file.ts';

const CHOICES = `${WAVEFORM_NAMES.join(', ')}, or a WAV or CSV file of one cycle`;

export function waveformOption(): Option {
  const { help, default: initial } = NCO_FIELDS.waveform;
  return new Option('--waveform <name|file>', `${help}: ${CHOICES}`).default(initial);
}

export function readWaveform(typed: string): Waveform {
  const named = WAVEFORM_NAMES.find((name) => name === typed);
  if (named) return named;
  if (!existsSync(typed))
    throw new InputError(`--waveform must be ${CHOICES}, and there is no file ${quote(typed)}`);
  return readFile(typed, 'a single cycle', MAX_CYCLE_BYTES, readCycle);
}
