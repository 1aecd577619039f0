import { messageOf } from '../base/errors.ts';
import { Emitter } from './store.ts';

export interface Notice {
  text: string;
  kind: 'info' | 'error';
}

/** What the engine has to tell the user. */
export class Notices extends Emitter<Notice> {
  info(text: string): void {
    this.emit({ text, kind: 'info' });
  }

  error(error: unknown): void {
    this.emit({ text: messageOf(error), kind: 'error' });
  }
}
