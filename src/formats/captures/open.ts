import { InputError } from '../../base/errors.ts';
import { type ByteSource, tagAt } from './byte-source.ts';
import type { Capture } from './capture.ts';
import { compressedAudio, type DecodedAudio, openDecoded } from './compressed-audio.ts';
import { openRaw, rawTypeOf } from './raw-reader.ts';
import { companionName, isTarHeader, openSigmfArchive, openSigmfPair } from './sigmf-reader.ts';
import { type OpenOptions, openText } from './text/reader.ts';
import { openWav, WAV_TAG } from './wav-reader.ts';

function openFile(source: ByteSource, options: OpenOptions): Capture {
  if (WAV_TAG.test(tagAt(source, 0))) return openWav(source, options);
  const raw = options.raw ?? rawTypeOf(source.name);
  if (raw) return openRaw(source, raw, options);
  if (companionName(source.name)) return openSigmfPair(source, options);
  if (isTarHeader(source, 0)) return openSigmfArchive(source, options);
  const format = compressedAudio(source)?.format;
  if (format)
    throw new InputError(`it is ${format} audio, which only the page's meter decodes: convert it to WAV`);
  return openText(source, options);
}

/** Tells the kind of file by its content or, for raw samples and SigMF, by its name. */
export function openCapture(source: ByteSource | DecodedAudio, options: OpenOptions = {}): Capture {
  const capture = 'read' in source ? openFile(source, options) : openDecoded(source, options);
  if (options.fullScale === undefined) return capture;
  const info = { ...capture.info, fullScaleSource: 'given by --full-scale', fullScaleKnown: true };
  return { ...capture, fullScale: options.fullScale, info };
}
