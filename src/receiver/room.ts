import { bestOf, mean, sum } from '../base/statistics.ts';
import { carrierOf } from '../modulation/modem.ts';
import {
  bodyLength,
  CONTINUED,
  CONTINUES,
  fillerAfter,
  HEADER_SYMBOLS,
  headerSymbols,
  ROOM_SYNC,
  readBody,
} from '../modulation/room.ts';
import type { Ending } from './listener.ts';
import { RoomSpectrogram, type Sync } from './room-spectrogram.ts';
import type { Coroutine } from './sample-buffer.ts';
import type { Demodulator, ReceiveContext } from './search.ts';

/** In symbols. A search weighs the syncs of two strides, so that it does not take a shoulder for the peak. */
const STRIDE = 8;
const HEAD = ROOM_SYNC.length + HEADER_SYMBOLS;
/** Symbols that must have arrived past the one that is read, since its echo counts too. */
const TRAIL = 4;
/** Symbols by which the next frame may miss its place, for clock error and echo. */
const SLACK = 2;
/** The mean likelihood of a header's tones. The best of all headers reaches about 1.1 in noise. */
const LEAST_HEADER_LIKELIHOOD = 1.5;

interface RoomFrame extends Sync {
  header: number;
}

function withHeader(spectrogram: RoomSpectrogram, sync: Sync | undefined): RoomFrame | undefined {
  if (!sync) return undefined;
  const places = Array.from({ length: HEADER_SYMBOLS }, (_, k) => ROOM_SYNC.length + k);
  const rows = places.map((place) => spectrogram.likelihoods(sync, place));
  const fit = (header: number): number => mean(headerSymbols(header).map((symbol, k) => rows[k][symbol]));
  const header = bestOf(new Uint8Array(256).keys(), fit) ?? 0;
  return fit(header) > LEAST_HEADER_LIKELIHOOD ? { ...sync, header } : undefined;
}

/** Reads frames until the last. The text of a frame whose CRC fails is never handed on. */
function* read(
  { modem, buffer, listener, lock }: ReceiveContext,
  spectrogram: RoomSpectrogram,
  first: RoomFrame,
): Coroutine<number> {
  const { period, baud, shift } = modem;
  lock(first.start, { carrier: carrierOf(modem) + first.offset, baud, shift });
  let ending: Ending = 'intact';
  let link: number[] = [];
  for (let frame = first; ; ) {
    const length = HEAD + bodyLength(frame.header);
    const likelihoods: number[][] = [];
    for (let place = 0; place < length; place++) {
      yield* buffer.waitFor(frame.start + (place + TRAIL) * period);
      likelihoods.push(spectrogram.likelihoods(frame, place));
      listener.onSymbol?.(spectrogram.reading(frame, place));
    }
    const body = readBody(frame.header, likelihoods.slice(HEAD));
    if (body) listener.onBytes(body.text);
    if (ending === 'intact' && String(body?.link) !== String(link)) ending = body ? 'cut' : 'damaged';
    link = body?.nextLink ?? [];
    let next: RoomFrame | undefined;
    if (frame.header & CONTINUES) {
      const start = frame.start + (length + fillerAfter(length)) * period;
      yield* buffer.waitFor(start + (HEAD + SLACK + TRAIL) * period);
      next = withHeader(spectrogram, spectrogram.findSync(start - SLACK * period, start + SLACK * period));
      if (!next || !(next.header & CONTINUED)) [next, ending] = [undefined, 'cut'];
    }
    if (!next) {
      listener.onEnd(ending, false);
      // A sender may have broken off and begun again within a frame that failed.
      return frame.start + (body ? length - SLACK : HEAD) * period;
    }
    frame = next;
  }
}

export const roomDemodulator: Demodulator = {
  stride: STRIDE,
  // The search resumes inside a frame that failed, and the longest has 307 symbols.
  memory: 400,
  delay: HEAD,
  open(context) {
    const { modem, buffer } = context;
    const { period } = modem;
    const spectrogram = new RoomSpectrogram(modem, buffer);
    return (since, now) => {
      const to = now - (HEAD + TRAIL) * period;
      const sync = spectrogram.findSync(Math.max(since, to - 2 * STRIDE * period), to);
      const frame = sync && sync.start < to - (STRIDE / 2) * period && withHeader(spectrogram, sync);
      if (!frame) return undefined;
      const snr = sum(ROOM_SYNC.map((symbol, place) => spectrogram.likelihoods(frame, place)[symbol]));
      return { snr, read: () => read(context, spectrogram, frame) };
    };
  },
};
