import type { Datapath } from '../core/datapath.ts';
import * as mixerPorts from './portable/mixer-ports.ts';

/** Makes the type checker hold a snapshot's keys to the class that it is taken of. */
export type Having<Key extends string> = Record<NoInfer<Key>, number>;

/** JSON would lose the sign of −0. */
export function record<Key extends string>(
  keys: readonly Key[],
  valueAt: (key: Key) => number,
): Record<Key, number> {
  const values = {} as Record<Key, number>;
  for (let index = 0; index < keys.length; index++) values[keys[index]] = valueAt(keys[index]) + 0;
  return values;
}

/**
 * Where a portable object and its mixer live: here in JavaScript, or in a KernelBackend. In the kernel an object is only
 * an address, whatever its type says, so it may be handed to `ports`, `read` and `write` and to nothing else.
 */
export class Backend<Ports> {
  readonly ports: Ports & typeof mixerPorts;
  readonly mixer = mixerPorts.newMixer();
  /** The mixer's bus. */
  readonly cells = this.mixer.cells;
  readonly event = this.mixer.event;
  readonly onKernel: boolean = false;

  constructor(ports: Ports) {
    this.ports = { ...mixerPorts, ...ports };
  }

  configure(datapath: Datapath): void {
    this.mixer.configure(datapath);
  }

  /** Comes before any call that may render. */
  enter(): void {}

  /** Told of the samples that have been rendered, to pace its own work by. */
  passed(_samples: number): void {}

  /** Some of an object's fields, whose type must be `number` and not `Int`. */
  read<Key extends string>(object: Having<Key>, keys: readonly Key[]): Record<Key, number> {
    return record(keys, (key) => object[key]);
  }

  write<Key extends string>(object: Having<Key>, keys: readonly Key[], values: Record<Key, number>): void {
    for (const key of keys) object[key] = values[key];
  }

  dispose(): void {}
}
