// The audio thread takes events as rows of numbers, since objects would have to be allocated.
import type { Int } from '../../base/portable/int.ts';

/** The slot that holds an event's sample. */
export const AT: Int = 0;
/** The slot that says what it does, and so what the three after it mean. */
export const KIND: Int = 1;
export const EVENT_SIZE: Int = 5;
