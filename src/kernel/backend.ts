import type { Datapath } from '../core/datapath.ts';
import type { Mixer } from './portable/mixer.ts';
import * as mixerPorts from './portable/mixer-ports.ts';

/** Makes the type checker hold a snapshot's keys to the class that it is taken of. */
export type Having<Key extends string> = Record<NoInfer<Key>, number>;

/**
 * Where a portable object and its mixer live: in the kernel, or in JavaScript. In the kernel an object is only an
 * address, whatever its type says, so it may be handed to `ports`, `read` and `write` and to nothing else.
 */
export interface Backend<Ports> {
  readonly ports: Ports & typeof mixerPorts;
  readonly mixer: Mixer;
  /** The mixer's bus. */
  readonly cells: Float64Array;
  readonly event: Float64Array;
  readonly onKernel: boolean;
  configure(datapath: Datapath): void;
  /** Comes before any call that may render. */
  enter(): void;
  /** Told of the samples that have been rendered, to pace its own work by. */
  passed(samples: number): void;
  /** Some of an object's fields, whose type must be `number` and not `Int`. */
  read<Key extends string>(object: Having<Key>, keys: readonly Key[]): Record<Key, number>;
  write<Key extends string>(object: Having<Key>, keys: readonly Key[], values: Record<Key, number>): void;
  dispose(): void;
}

/** JSON would lose the sign of −0. */
export function record<Key extends string>(
  keys: readonly Key[],
  valueAt: (key: Key) => number,
): Record<Key, number> {
  const values = {} as Record<Key, number>;
  for (let index = 0; index < keys.length; index++) values[keys[index]] = valueAt(keys[index]) + 0;
  return values;
}

export class PlainBackend<Ports> implements Backend<Ports> {
  readonly ports: Ports & typeof mixerPorts;
  readonly mixer = mixerPorts.newMixer();
  readonly cells = this.mixer.cells;
  readonly event = this.mixer.event;
  readonly onKernel = false;

  constructor(ports: Ports) {
    this.ports = { ...mixerPorts, ...ports };
  }

  configure(datapath: Datapath): void {
    this.mixer.configure(datapath);
  }

  enter(): void {}

  passed(): void {}

  read<Key extends string>(object: Having<Key>, keys: readonly Key[]): Record<Key, number> {
    return record(keys, (key) => object[key]);
  }

  write<Key extends string>(object: Having<Key>, keys: readonly Key[], values: Record<Key, number>): void {
    for (const key of keys) object[key] = values[key];
  }

  dispose(): void {}
}
