import { type Modem, modemProblem } from '../../modulation/modem.ts';
import type { HeardBlock } from './live-receiver.ts';
import type { News } from './news.ts';
import type { ReceiverCommand } from './receiver-worker.ts';

/** The page's end of the receiver's worker, which starts with the first samples and idles whenever none come. */
export class ReceiverLine {
  private worker: Worker | undefined;
  private modem: Modem | undefined;
  /** Counts the tunings, so that news from before the last is ignored. */
  private tuning = 0;
  private streaming = false;

  constructor(private readonly onnews: (news: News[]) => void) {}

  /** Forgets what is under way. A modem that does not fit its clock hears nothing. */
  tune(modem: Modem): void {
    this.modem = modemProblem(modem) ? undefined : modem;
    this.tuning++;
    this.streaming = false;
  }

  feed(block: HeardBlock): void {
    const { tuning, modem } = this;
    if (!modem) return;
    if (!this.streaming) this.tell({ tuning, modem });
    this.streaming = true;
    this.tell(block);
  }

  /** Reads what is under way to its end. */
  pause(): void {
    if (this.streaming) this.tell('pause');
    this.streaming = false;
  }

  private tell(command: ReceiverCommand): void {
    if (!this.worker) {
      this.worker = new Worker(new URL('./receiver-worker.ts', import.meta.url), { type: 'module' });
      this.worker.onmessage = ({ data }) => data.tuning === this.tuning && this.onnews(data.news);
    }
    this.worker.postMessage(command);
  }
}
