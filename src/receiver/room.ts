import { bestOf, mean, sum } from '../base/statistics.ts';
import type { Modem } from '../modulation/modem.ts';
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
import type { ChannelListener, Finder } from './finder.ts';
import type { Ending } from './listener.ts';
import { RoomSpectrogram, type Sync } from './room-spectrogram.ts';
import type { Listening, Tape } from './tape.ts';

/** In symbols. A look weighs the syncs of two strides, so that it does not take a shoulder for the peak. */
const STRIDE = 8;
const HEAD = ROOM_SYNC.length + HEADER_SYMBOLS;
/** Symbols of tape that are needed past the last one that is read. */
const TRAIL = 4;
/** The mean likelihood of a header's tones. The best of all headers reaches about 1.1 in noise. */
const LEAST_HEADER_LIKELIHOOD = 1.5;

interface Frame extends Sync {
  header: number;
}

function withHeader(spectrogram: RoomSpectrogram, sync: Sync | undefined): Frame | undefined {
  if (!sync) return undefined;
  const heard = Array.from({ length: HEADER_SYMBOLS }, (_, k) =>
    spectrogram.likelihoods(sync, ROOM_SYNC.length + k),
  );
  const fit = (header: number): number => mean(headerSymbols(header).map((symbol, k) => heard[k][symbol]));
  const header = bestOf(new Uint8Array(256).keys(), fit) ?? 0;
  return fit(header) > LEAST_HEADER_LIKELIHOOD ? { ...sync, header } : undefined;
}

/** Reads frames until the last. The text of a frame whose CRC fails is never handed on. */
function* read(
  { period, baud, shift }: Modem,
  tape: Tape,
  spectrogram: RoomSpectrogram,
  listener: ChannelListener,
  first: Frame,
): Listening<number> {
  listener.onLock(first.start, { carrier: spectrogram.carrierOf(first), baud, shift });
  let ending: Ending = 'intact';
  let link: number[] = [];
  for (let frame = first; ; ) {
    const length = HEAD + bodyLength(frame.header);
    const heard: number[][] = [];
    for (let place = 0; place < length; place++) {
      yield* tape.reach(frame.start + (place + TRAIL) * period);
      heard.push(spectrogram.likelihoods(frame, place));
      listener.onSymbol?.(spectrogram.reading(frame, place));
    }
    const body = readBody(frame.header, heard.slice(HEAD));
    if (body) listener.onBytes(body.text);
    if (ending === 'intact' && String(body?.link) !== String(link)) ending = body ? 'cut' : 'damaged';
    link = body?.nextLink ?? [];
    let next: Frame | undefined;
    if (frame.header & CONTINUES) {
      const start = frame.start + (length + fillerAfter(length)) * period;
      yield* tape.reach(start + (HEAD + 2 + TRAIL) * period);
      next = withHeader(spectrogram, spectrogram.findSync(start - 2 * period, start + 2 * period));
      if (!next || !(next.header & CONTINUED)) [next, ending] = [undefined, 'cut'];
    }
    if (!next) {
      listener.onEnd(ending, false);
      // A sender may have broken off and begun again within a frame that failed.
      return frame.start + (body ? length - 2 : HEAD) * period;
    }
    frame = next;
  }
}

export const roomFinder: Finder = {
  stride: STRIDE,
  memory: 400,
  delay: HEAD,
  open(modem, tape, listener) {
    const { period } = modem;
    const spectrogram = new RoomSpectrogram(modem, tape);
    return (since, now) => {
      const to = now - (HEAD + TRAIL) * period;
      const sync = spectrogram.findSync(Math.max(since, to - 2 * STRIDE * period), to);
      const frame =
        sync && sync.start < to - (STRIDE / 2) * period ? withHeader(spectrogram, sync) : undefined;
      if (!frame) return undefined;
      const clarity = sum(ROOM_SYNC.map((symbol, place) => spectrogram.likelihoods(frame, place)[symbol]));
      return { clarity, read: () => read(modem, tape, spectrogram, listener, frame) };
    };
  },
};
