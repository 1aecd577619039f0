import type { Signal } from '../base/signal.ts';
import { PowerAverage } from './power-average.ts';

/** Past this many records, they overlap by half rather than by three quarters. */
const MANY_RECORDS = 256;

/** Where `count` pieces of `size` samples begin if they are spread from one end of `length` to the other. */
export function spreadStart(index: number, count: number, size: number, length: number): number {
  return count > 1 ? Math.round((index * (length - size)) / (count - 1)) : 0;
}

/** The spectrum of a whole signal. The window passes only the middle of a record, so the records overlap. */
export function averageOver(signal: Signal, points: number): PowerAverage {
  const { length } = signal;
  const average = new PowerAverage(points, signal.read(0, 1).length === 2);
  const hops = ((length - points) / points) * (length > MANY_RECORDS * points ? 2 : 4);
  const count = Math.ceil(hops) + 1;
  average.independent = hops + 1;
  for (let record = 0; record < count; record++)
    average.add(signal.read(spreadStart(record, count, points, length), points));
  return average;
}
