import { type CaptureOptions, measureCapture } from '../../analysis/measure-capture.ts';
import { bytesSource, openCapture } from '../../formats/capture.ts';
import { answerWith } from '../ask-worker.ts';
import type { Reading } from './readings.ts';

answerWith((data: CaptureOptions & { bytes: Uint8Array }): Reading => {
  const { measurement, meter, clock } = measureCapture(openCapture(bytesSource(data.bytes)), data);
  const spectrum = meter?.spectrum() ?? {
    firstFrequency: 0,
    binWidth: clock / 2,
    levels: Float32Array.of(-300, -300),
  };
  return { measurement, spectrum, clock, iq: data.iq ?? false, settled: true };
});
