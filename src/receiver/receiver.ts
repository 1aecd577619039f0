import { bestOf, clamp } from '../base/statistics.ts';
import type { Hertz } from '../core/words.ts';
import type { Modem } from '../modulation/modem.ts';
import { bellDemodulator } from './bell.ts';
import type { Listener, Tuning } from './listener.ts';
import { morseDemodulator } from './morse/search.ts';
import { packetDemodulator } from './packets.ts';
import { roomDemodulator } from './room.ts';
import { rttyDemodulator } from './rtty/search.ts';
import { type Coroutine, SampleBuffer } from './sample-buffer.ts';
import type { Band, Demodulator, Search } from './search.ts';
import { Spectrometer } from './spectrum.ts';

const DEMODULATORS: Record<Modem['framing'], Demodulator> = {
  packet: packetDemodulator,
  ascii: bellDemodulator,
  baudot: rttyDemodulator,
  morse: morseDemodulator,
  room: roomDemodulator,
};
/** The spectrum that says where the strongest tones are. Its stretches last about 0.1 s at audio clocks. */
const TONES = { resolution: 10, fewestSamples: 256, mostSamples: 16_384, most: 4, reachInResolutions: 40 };

/** The DC filter's corner in radians a symbol, far below the lowest tone that a modem may have. */
const DC_CORNER = 0.02;

/**
 * Decodes a stream of samples in flat memory. It finds whatever the modem was not given, and the channel that
 * holds the signal, afresh for each message.
 */
export class Receiver {
  private readonly demodulator: Demodulator;
  private readonly buffers: SampleBuffer[] = [];
  private readonly searches: Search[] = [];
  private readonly coroutine = this.listen();
  private readonly meter: Spectrometer;
  private readonly powers: Float64Array<ArrayBuffer>;
  private stretches = 0;
  private everLocked = false;

  constructor(
    private readonly modem: Modem,
    private readonly listener: Listener,
  ) {
    this.demodulator = DEMODULATORS[modem.framing];
    const samples = clamp(modem.clock / TONES.resolution, TONES.fewestSamples, TONES.mostSamples);
    this.meter = new Spectrometer(modem.clock, samples);
    this.powers = new Float64Array(this.meter.bins);
  }

  /** Takes the next samples of each channel. There are as many channels as in the first call. */
  add(...channels: ArrayLike<number>[]): void {
    const { buffers, meter } = this;
    if (buffers.length === 0) for (let channel = 1; channel <= channels.length; channel++) this.open(channel);
    for (const [k, buffer] of buffers.entries()) buffer.append(channels[k] ?? channels[0]);
    for (; !this.everLocked && (this.stretches + 1) * meter.length <= buffers[0].end; this.stretches++)
      for (const buffer of buffers) meter.add(buffer, this.stretches * meter.length, this.powers);
    this.coroutine.next();
  }

  /** Says that nothing follows, so that what is under way ends. */
  finish(): void {
    if (this.buffers.length === 0) return;
    for (const buffer of this.buffers) buffer.stop = buffer.end;
    const silence = new Float64Array(Math.ceil(this.demodulator.stride * this.modem.period));
    while (!this.coroutine.next().done) for (const buffer of this.buffers) buffer.append(silence);
  }

  /** Strongest first, in all that was heard before any message. */
  strongestTones(): Hertz[] {
    const { meter, powers, stretches } = this;
    // The window spreads DC over the first two resolutions.
    const band: Band = [2 * meter.resolution, this.modem.clock / 2];
    return meter.peaks(powers, stretches, band, TONES.reachInResolutions * meter.resolution, TONES.most);
  }

  private open(channel: number): void {
    const { modem, listener, demodulator } = this;
    const memory = Math.ceil(demodulator.memory * modem.period) + this.meter.length;
    const buffer = new SampleBuffer(modem.clock, memory, DC_CORNER / modem.period);
    const lock = (at: number, found: Omit<Tuning, 'channel'>): void => {
      this.everLocked = true;
      listener.onLock(at, { channel, ...found, carrier: Math.round(10 * found.carrier) / 10 });
    };
    this.buffers.push(buffer);
    this.searches.push(demodulator.open({ modem, buffer, listener, lock }));
  }

  private *listen(): Coroutine {
    const { period } = this.modem;
    const [stride, delay] = [this.demodulator.stride * period, this.demodulator.delay * period];
    const [buffer] = this.buffers;
    for (let since = -period, count = 1; count * stride < buffer.stop + delay; count++) {
      yield* buffer.waitFor(count * stride);
      const candidates = this.searches.flatMap((search) => search(since, count * stride) ?? []);
      const read = bestOf(candidates, ({ snr }) => snr)?.read;
      if (!read) continue;
      since = yield* read();
      count = Math.floor(since / stride);
    }
  }
}
