import type { AnalyzeOptions } from '../../analysis/measure-capture.ts';
import { bytesSource } from '../../formats/capture.ts';
import { analyzeSource } from '../../render/analyze.ts';
import { answerWith } from '../ask-worker.ts';
import type { Reading } from './readings.ts';

answerWith(({ bytes, ...options }: AnalyzeOptions & { bytes: Uint8Array }): Reading => {
  const { measurement, spectrum } = analyzeSource(bytesSource(bytes), options);
  return { measurement, spectrum, clock: measurement.clock, iq: measurement.iq, settled: true };
});
