import { bestOf } from '../base/statistics.ts';
import type { Hertz } from '../core/words.ts';
import type { Modem } from '../modulation/modem.ts';
import { bellFinder } from './bell.ts';
import type { Finder, Look } from './finder.ts';
import type { Listener, Tuning } from './listener.ts';
import { morseFinder } from './morse/search.ts';
import { packetFinder } from './packets.ts';
import { roomFinder } from './room.ts';
import { rttyFinder } from './rtty/search.ts';
import { Spectrometer, Spectrum } from './spectrum.ts';
import { type Listening, Tape } from './tape.ts';

const FINDERS: Record<Modem['framing'], Finder> = {
  packet: packetFinder,
  ascii: bellFinder,
  baudot: rttyFinder,
  morse: morseFinder,
  room: roomFinder,
};
/** The spectrum that says where the strongest tones are. Its stretches last about 0.1 s at audio clocks. */
const TONES = { resolution: 10, fewestSamples: 256, mostSamples: 16_384, most: 4, reachInResolutions: 40 };

const tenths = (value: number): number => Math.round(10 * value) / 10;

/**
 * Decodes a stream of samples in flat memory. It finds whatever the modem was not given, and the channel that
 * holds the signal, afresh for each message.
 */
export class Receiver {
  private readonly finder: Finder;
  private readonly tapes: Tape[] = [];
  private readonly looks: Look[] = [];
  private readonly listening = this.listen();
  private readonly meter: Spectrometer;
  private readonly heard: Float64Array;
  private stretches = 0;
  private everLocked = false;

  constructor(
    private readonly modem: Modem,
    private readonly listener: Listener,
  ) {
    this.finder = FINDERS[modem.framing];
    const samples = Math.min(
      TONES.mostSamples,
      Math.max(TONES.fewestSamples, modem.clock / TONES.resolution),
    );
    this.meter = new Spectrometer(modem.clock, samples);
    this.heard = new Float64Array(this.meter.bins);
  }

  /** Takes the next samples of each channel. There are as many channels as in the first call. */
  add(...channels: ArrayLike<number>[]): void {
    const { tapes, meter } = this;
    if (tapes.length === 0) for (let channel = 1; channel <= channels.length; channel++) this.open(channel);
    for (const [k, tape] of tapes.entries()) tape.append(channels[k] ?? channels[0]);
    for (; !this.everLocked && (this.stretches + 1) * meter.length <= tapes[0].end; this.stretches++)
      for (const tape of tapes) meter.add(tape, this.stretches * meter.length, this.heard);
    this.listening.next();
  }

  /** Says that nothing follows, so that what is under way ends. */
  finish(): void {
    if (this.tapes.length === 0) return;
    for (const tape of this.tapes) tape.stop = tape.end;
    const silence = new Float64Array(Math.ceil(this.finder.stride * this.modem.period));
    while (!this.listening.next().done) for (const tape of this.tapes) tape.append(silence);
  }

  /** Strongest first, in all that was heard before any message. */
  strongestTones(): Hertz[] {
    const { meter, modem, stretches } = this;
    const { resolution } = meter;
    return new Spectrum(this.heard, meter, stretches).peaks(
      [2 * resolution, modem.clock / 2],
      TONES.reachInResolutions * resolution,
      TONES.most,
    );
  }

  private open(channel: number): void {
    const { modem, listener, finder } = this;
    const tape = new Tape(Math.ceil(finder.memory * modem.period) + this.meter.length, 0.02 / modem.period);
    const onLock = (at: number, found: Omit<Tuning, 'channel'>): void => {
      this.everLocked = true;
      listener.onLock(at, { channel, ...found, carrier: tenths(found.carrier) });
    };
    this.tapes.push(tape);
    this.looks.push(
      finder.open(modem, tape, {
        onLock,
        onBytes: (bytes) => listener.onBytes(bytes),
        onEnd: (ending, doubtful) => listener.onEnd(ending, doubtful),
        onSymbol: listener.onSymbol?.bind(listener),
      }),
    );
  }

  private *listen(): Listening {
    const [stride, delay] = [this.finder.stride, this.finder.delay].map(
      (symbols) => symbols * this.modem.period,
    );
    const [tape] = this.tapes;
    for (let since = -this.modem.period, count = 1; count * stride < tape.stop + delay; count++) {
      yield* tape.reach(count * stride);
      const finds = this.looks.flatMap((look) => look(since, count * stride) ?? []);
      const read = bestOf(finds, ({ clarity }) => clarity)?.read;
      if (!read) continue;
      since = yield* read();
      count = Math.floor(since / stride);
    }
  }
}
