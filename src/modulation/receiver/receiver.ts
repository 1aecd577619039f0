import type { Modem } from '../modem.ts';
import type { Listener } from './listener.ts';
import { receiveMorse } from './morse.ts';
import { receivePackets } from './packets.ts';
import { StartStopReceiver } from './start-stop.ts';
import { type Listening, Tape } from './tape.ts';

/** No receiver looks further back, or takes longer to see that a signal is over. In symbols. */
const MEMORY = 96;
const FLUSH = 160;
const BLOCK = 65_536;

/** Decodes a stream of samples, in flat memory, knowing only the modem's settings. */
export class Receiver {
  private readonly tape: Tape;
  private readonly listening: Listening;
  private readonly period: number;

  constructor(modem: Modem, listener: Listener) {
    const { period, framing } = modem;
    this.period = period;
    const tape = new Tape(Math.ceil(MEMORY * period), 0.02 / period);
    this.tape = tape;
    if (framing === 'packet') this.listening = receivePackets(modem, tape, listener);
    else if (framing === 'morse') this.listening = receiveMorse(modem, tape, listener);
    else this.listening = new StartStopReceiver(modem, tape, listener).run();
  }

  add(samples: ArrayLike<number>): void {
    this.tape.append(samples);
    this.listening.next();
  }

  /** Says that nothing follows, so that what is under way ends. */
  finish(): void {
    for (let left = Math.ceil(FLUSH * this.period); left > 0; left -= BLOCK)
      this.add(new Float64Array(Math.min(left, BLOCK)));
  }
}
