import { type CaptureOptions, measureCapture } from '../../analysis/measure-capture.ts';
import { messageOf } from '../../core/errors.ts';
import { bytesSource, openCapture } from '../../formats/capture.ts';
import type { Reading } from './readings.ts';

addEventListener('message', ({ data }: MessageEvent<CaptureOptions & { bytes: Uint8Array }>) => {
  try {
    const { measurement, meter, clock } = measureCapture(openCapture(bytesSource(data.bytes)), data);
    const spectrum = meter?.spectrum() ?? {
      firstFrequency: 0,
      binWidth: clock / 2,
      levels: Float32Array.of(-300, -300),
    };
    postMessage({ measurement, spectrum, clock, iq: data.iq ?? false, settled: true } satisfies Reading);
  } catch (error) {
    postMessage(messageOf(error));
  }
});
