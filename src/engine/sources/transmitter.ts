import { type Keying, keyText } from '../../modulation/keying.ts';
import { checkModem, type Modem } from '../../modulation/modem.ts';
import { sweepSteps } from '../../modulation/sweep.ts';
import { checkTransmission, controlEvents } from '../../modulation/transmit.ts';
import { MixerEvent } from '../../render/mixer/events.ts';
import type { ModemPlanner } from '../modem-planner.ts';
import type { Source, SourceSwitch } from '../source-switch.ts';
import { Store } from '../store.ts';

/** So far ahead that a busy page cannot move a symbol. Ramps take dozens of cues a symbol, and would swell the queue. */
const AHEAD_SECONDS = { plain: 20, shaped: 4 };
/** Longer than a song's, since a start that comes late loses the preamble, and the whole message with it. */
const LEAD_SECONDS = 0.25;
/** Typed text waits until the last moment, so that all that is typed meanwhile shares one preamble. */
const LAST_MOMENT_SECONDS = 0.35;
/** Between two packets, so that a receiver has seen one end before the next begins. */
const GAP_SYMBOLS = 4;
const BATCH = 1024;
const MOST_BATCHES_A_TICK = 16;
const SWEEP_STEP = 16;
const KEPT_SYMBOL_SECONDS = 30;

/** All of a modem but what only a receiver uses. */
function soundOf({ unshift: _unshift, given: _given, ...sound }: Modem): string {
  return JSON.stringify(sound);
}

/** Streams a text or a sweep to the carrier as timed words. */
export class Transmitter implements Source {
  /** `repeated` is sent again whenever nothing else waits, and `aborts` counts transmissions cut short. */
  readonly activity = new Store({ repeated: '', sweeping: false, aborts: 0 });
  private waitingText = '';
  /** The texts that have been queued lately, each with its last sample once another follows it. */
  private underWay: { text: string; end: number }[] = [];
  private current: { keyings: Iterator<Keying>; start: number; gap: number } | undefined;
  /** The last sample that anything has been scheduled for. */
  private scheduledTo = 0;
  private symbols: Keying[] = [];

  constructor(
    private readonly conductor: SourceSwitch,
    private readonly link: ModemPlanner,
  ) {
    let before = link.plan.state.modem;
    link.plan.watch(['modem'], ({ modem }) => {
      const last = before;
      before = modem;
      if (soundOf(modem) !== soundOf(last)) this.retune(modem.name === last.name);
    });
  }

  /** Sends a text after whatever is under way. If it throws, that goes on as it was. */
  send(text: string): void {
    // Ramps change nothing that is checked, and would make a long text slow to check.
    checkTransmission(
      { ...checkModem(this.modem), shape: false },
      text,
      this.conductor.settings.state.accumulatorBits,
    );
    if (this.conductor.source !== 'modem' || this.activity.state.sweeping) this.takeOver();
    this.waitingText += text;
    this.tick();
  }

  /** With an empty text, the one under way is the last. */
  repeat(text: string): void {
    if (text !== '') this.send(text);
    this.activity.set({ repeated: text });
  }

  sweep(): void {
    const { settings, host } = this.conductor;
    const { sweepFrom: from, sweepTo: to, sweepSeconds: seconds, sweepLog: log } = settings.state;
    const { samples, steps } = sweepSteps({ from, to, seconds, log, step: SWEEP_STEP }, host.clock);
    function* keyings(): Generator<Keying> {
      for (const step of steps) yield { ...step, phase: 0, amplitude: 1 };
      yield { at: samples, frequency: to, phase: 0, amplitude: 0 };
    }
    this.takeOver();
    this.activity.set({ sweeping: true });
    this.queue(keyings(), 0);
    this.tick();
  }

  stop(): void {
    this.conductor.stop('modem');
  }

  /** The symbol that was sent within half a period of a sample, if one was. */
  symbolNear(sample: number): number | undefined {
    const { symbols } = this;
    const reach = this.modem.period / 2;
    let [low, high] = [0, symbols.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (symbols[middle].at > sample - reach) high = middle;
      else low = middle + 1;
    }
    return symbols[low]?.at <= sample + reach ? symbols[low].symbol : undefined;
  }

  tick(): void {
    const { conductor, modem } = this;
    if (conductor.source !== 'modem') return;
    const text = this.waitingText || this.activity.state.repeated;
    const due = this.scheduledTo <= Math.max(conductor.soonest(), conductor.ahead(LAST_MOMENT_SECONDS));
    if (!this.current && text !== '' && due) {
      this.waitingText = '';
      const ahead = this.underWay.map((each) => ({ ...each, end: Math.min(each.end, this.scheduledTo) }));
      this.underWay = [...ahead.filter(({ end }) => end > conductor.host.now()), { text, end: Infinity }];
      const gap = modem.framing === 'packet' ? Math.round(GAP_SYMBOLS * modem.period) : 0;
      this.queue(keyText(checkModem(modem), text), gap);
    }
    const until = conductor.ahead(AHEAD_SECONDS[modem.shape ? 'shaped' : 'plain']);
    for (let k = 0; this.current && k < MOST_BATCHES_A_TICK && this.scheduledTo < until; k++)
      this.scheduleBatch(this.current);
    if (!this.current && text === '' && this.scheduledTo < conductor.host.now()) this.stop();
  }

  end(): void {
    const now = this.conductor.host.now();
    const aborts = this.activity.state.aborts + Number(this.scheduledTo > now);
    if (this.scheduledTo > now) this.symbols = this.symbols.filter(({ at }) => at <= now);
    [this.waitingText, this.underWay, this.current, this.scheduledTo] = ['', [], undefined, 0];
    this.activity.set({ repeated: '', sweeping: false, aborts });
  }

  private get modem(): Modem {
    return this.link.plan.state.modem;
  }

  private takeOver(): void {
    this.conductor.begin('modem');
    this.scheduledTo = Math.max(this.conductor.soonest(), this.conductor.ahead(LEAD_SECONDS));
  }

  /** What is under way would no longer be what the receiver listens for. In the same mode, it starts again. */
  private retune(sameMode: boolean): void {
    const { repeated, sweeping } = this.activity.state;
    if (this.conductor.source !== 'modem' || sweeping) return;
    const now = this.conductor.host.now();
    const unfinished = this.underWay.filter(({ end }) => end > now).map(({ text }) => text);
    const unsent = unfinished.join('') + this.waitingText;
    this.stop();
    try {
      if (repeated !== '') this.repeat(repeated);
      else if (sameMode) this.send(unsent);
    } catch (error) {
      this.conductor.report(error);
    }
  }

  private queue(keyings: Iterable<Keying>, gap: number): void {
    const start = Math.max(this.scheduledTo, this.conductor.soonest());
    this.current = { keyings: keyings[Symbol.iterator](), start, gap };
  }

  private scheduleBatch({ keyings, start, gap }: NonNullable<typeof this.current>): void {
    const { host, link, settings } = this.conductor;
    const batch: Keying[] = [];
    while (batch.length < BATCH && this.current) {
      const { done, value } = keyings.next();
      if (done) this.current = undefined;
      else batch.push({ ...value, at: start + value.at });
    }
    this.scheduledTo = (batch.at(-1)?.at ?? this.scheduledTo) + (this.current ? 0 : gap);
    const { accumulatorBits } = settings.state;
    const modulus = 2 ** accumulatorBits;
    for (const event of controlEvents(batch, { clock: host.clock, accumulatorBits })) {
      const { at, fcw = Number.NaN, pcw = Number.NaN, acw = Number.NaN } = event;
      link.cue([at, MixerEvent.words, fcw / modulus, pcw / modulus, acw]);
    }
    // The first symbols must not wait for the rest to be worked out.
    link.flush();
    const stale = host.now() - KEPT_SYMBOL_SECONDS * host.clock;
    if (this.symbols[this.symbols.length >> 1]?.at < stale)
      this.symbols = this.symbols.filter(({ at }) => at >= stale);
    this.symbols.push(...batch.filter(({ symbol }) => symbol !== undefined));
  }
}
