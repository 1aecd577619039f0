import { CLOCK_FIELD } from '../../core/settings.ts';
import { bytesSource, openCapture } from '../../formats/capture.ts';
import { receiveAll } from '../../modulation/demodulate.ts';
import { type ModemOptions, resolveModem } from '../../modulation/modem.ts';
import type { SymbolReading } from '../../modulation/receiver/listener.ts';
import { messageWarnings, noSignal } from '../../modulation/report.ts';
import { answerWith } from '../ask-worker.ts';

const MOST_READINGS = 2000;

export interface DecodedFile {
  text: string;
  intact: boolean;
  warnings: string[];
  /** Those of the first symbols. */
  readings: SymbolReading[];
}

/** With the first of `candidates` that finds a signal. */
function decode(bytes: Uint8Array, candidates: ModemOptions[]): DecodedFile {
  const capture = openCapture(bytesSource(bytes));
  const modem = resolveModem(candidates[0], capture.clock ?? CLOCK_FIELD.default);
  const readings: SymbolReading[] = [];
  const { messages, tones } = receiveAll(
    modem,
    capture,
    (reading) => readings.length < MOST_READINGS && readings.push(reading),
  );
  if (messages.length === 0) {
    if (candidates.length > 1) return decode(bytes, candidates.slice(1));
    throw noSignal(modem, tones);
  }
  return {
    text: messages.map(({ text }) => text).join(''),
    intact: messages.every(({ status }) => status === 'intact'),
    warnings: [...capture.warnings, ...messageWarnings(modem, messages)],
    readings,
  };
}

answerWith(({ bytes, candidates }: { bytes: Uint8Array; candidates: ModemOptions[] }) =>
  decode(bytes, candidates),
);
