// Streams keyings to the carrier's worklet, far ahead of time, so that a busy page cannot move a symbol.
import { type Keying, keyText } from '../../modulation/keying.ts';
import { checkModem } from '../../modulation/modem.ts';
import { sweepSteps } from '../../modulation/sweep.ts';
import { checkTransmission, controlEvents } from '../../modulation/transmit.ts';
import { carrier } from '../engine/carrier.ts';
import { context, currentSample } from '../engine/context.ts';
import { startAudio } from '../engine/output.ts';
import { logKeyings } from '../engine/word-log.ts';
import { panic, session } from '../state/session.ts';
import { settings } from '../state/settings.ts';
import { Store } from '../state/store.ts';
import { attempt, report } from '../widgets/notice.ts';
import { link } from './link.ts';

const AHEAD_SECONDS = 20;
/** From a request to its first sample. It covers the fade-in and the trip to the audio thread. */
const LEAD_SECONDS = { running: 0.1, starting: 0.3 };
/** Between two packets, so that a receiver has seen one end before the next begins. */
const GAP_SYMBOLS = 4;
const BATCH = 1024;
const PUMP_MS = 30;
const SWEEP_STEP = 16;

/** `repeated` is sent again whenever nothing else waits, and `aborts` counts transmissions cut short. */
export const transmitter = new Store({ repeated: '', aborts: 0 });

let waitingText = '';
let current: { keyings: Iterator<Keying>; start: number; gap: number } | undefined;
/** The last sample that anything has been scheduled for. */
let scheduledTo = 0;
let timer: ReturnType<typeof setInterval> | undefined;

const samplesIn = (seconds: number): number =>
  Math.round((seconds + 2 * context.baseLatency) * context.sampleRate);

function begin(keyings: Iterable<Keying>, gap: number): void {
  const start = Math.max(scheduledTo, currentSample() + samplesIn(LEAD_SECONDS.running));
  current = { keyings: keyings[Symbol.iterator](), start, gap };
}

function scheduleBatch({ keyings, start, gap }: NonNullable<typeof current>): void {
  const batch: Keying[] = [];
  while (batch.length < BATCH && current) {
    const { done, value } = keyings.next();
    if (done) current = undefined;
    else batch.push({ ...value, at: start + value.at });
  }
  scheduledTo = (batch.at(-1)?.at ?? scheduledTo) + (current ? 0 : gap);
  if (batch.length === 0) return;
  const { accumulatorBits } = settings.state;
  carrier.node
    .schedule([...controlEvents(batch, { clock: context.sampleRate, accumulatorBits })])
    .catch(report);
  logKeyings(batch);
}

async function pump(): Promise<void> {
  const text = waitingText || transmitter.state.repeated;
  // Text waits until the last moment, so that all that is typed meanwhile shares one preamble.
  if (!current && text !== '' && scheduledTo < currentSample() + samplesIn(2 * LEAD_SECONDS.running)) {
    const { modem } = link.state;
    waitingText = '';
    checkModem(modem);
    begin(keyText(modem, text), modem.framing === 'packet' ? Math.round(GAP_SYMBOLS * modem.period) : 0);
  }
  while (current && scheduledTo < currentSample() + samplesIn(AHEAD_SECONDS)) {
    scheduleBatch(current);
    // Lets that batch leave before the next is worked out.
    await undefined;
  }
  if (!current && text === '' && scheduledTo < currentSample()) stopSending();
}

function takeCarrier(): void {
  if (session.state.carrier === 'modem') return;
  const lead = context.state === 'running' ? LEAD_SECONDS.running : LEAD_SECONDS.starting;
  // A held note would sound on beside its modulated self.
  panic();
  startAudio();
  session.set({ carrier: 'modem' });
  scheduledTo = currentSample() + samplesIn(lead);
  timer = setInterval(keepPumping, PUMP_MS);
}

function keepPumping(): void {
  pump().catch((error: unknown) => {
    stopSending();
    report(error);
  });
}

export function stopSending(): void {
  if (session.state.carrier === 'modem') session.set({ carrier: 'off' });
}

/** Sends a text after whatever is under way. If it throws, that goes on as it was. */
export function sendText(text: string): void {
  checkModem(link.state.modem);
  checkTransmission(link.state.modem, text, settings.state.accumulatorBits);
  takeCarrier();
  waitingText += text;
  keepPumping();
}

export function sendSweep(): void {
  const { sweepFrom: from, sweepTo: to, sweepSeconds: seconds, sweepLog: log } = settings.state;
  const { samples, steps } = sweepSteps({ from, to, seconds, log, step: SWEEP_STEP }, context.sampleRate);
  function* keyings(): Generator<Keying> {
    for (const step of steps) yield { ...step, phase: 0, amplitude: 1 };
    yield { at: samples, frequency: to, phase: 0, amplitude: 0 };
  }
  stopSending();
  takeCarrier();
  begin(keyings(), 0);
  keepPumping();
}

session.watch(['carrier'], ({ carrier: use }) => {
  if (use === 'modem') return;
  clearInterval(timer);
  waitingText = '';
  current = undefined;
  const aborts = transmitter.state.aborts + Number(scheduledTo > currentSample());
  scheduledTo = 0;
  transmitter.set({ repeated: '', aborts });
});
// What is under way would no longer be what the receiver listens for.
link.watch(['modem'], () => {
  if (session.state.carrier !== 'modem') return;
  const { repeated } = transmitter.state;
  stopSending();
  if (repeated !== '') attempt(() => repeatText(repeated));
});

export function repeatText(text: string): void {
  sendText(text);
  transmitter.set({ repeated: text });
}
