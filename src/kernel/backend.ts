import type { Datapath } from '../core/datapath.ts';
import { type Arena, admit, type Span } from './arena.ts';
import { EVENT } from './portable/bus.ts';
import type { Mixer } from './portable/mixer.ts';
import * as mixerPorts from './portable/mixer-ports.ts';

/** A larger table is read where it lies, since copying it would hold up the audio thread. */
const LARGEST_COPIED_TABLE = 2 ** 20;

/**
 * Where a portable object and its mixer live: in the kernel, or in JavaScript. In the kernel an object is only an
 * address, whatever its type says, so it may be handed to `ports`, `read` and `write` and to nothing else.
 */
export interface Backend<Ports> {
  readonly ports: Ports & typeof mixerPorts;
  readonly mixer: Mixer;
  /** The mixer's bus. */
  readonly cells: Float64Array;
  readonly onKernel: boolean;
  configure(datapath: Datapath): void;
  /** Comes before any call that may render. */
  enter(): void;
  /** An object's first fields, which `keys` names in the order of its class. All must be of type `number`. */
  read<Key extends string>(object: object, keys: readonly Key[]): Record<Key, number>;
  write<Key extends string>(object: object, keys: readonly Key[], values: Record<Key, number>): void;
  dispose(): void;
}

/** JSON would lose the sign of −0. */
function record<Key extends string>(
  keys: readonly Key[],
  valueAt: (index: number) => number,
): Record<Key, number> {
  const values = {} as Record<Key, number>;
  for (let index = 0; index < keys.length; index++) values[keys[index]] = valueAt(index) + 0;
  return values;
}

class PlainBackend<Ports> implements Backend<Ports> {
  readonly ports: Ports & typeof mixerPorts;
  readonly mixer = mixerPorts.newMixer();
  readonly cells = this.mixer.cells;
  readonly onKernel = false;

  constructor(ports: Ports) {
    this.ports = { ...mixerPorts, ...ports };
  }

  configure(datapath: Datapath): void {
    this.mixer.configure(datapath);
  }

  enter(): void {}

  read<Key extends string>(object: object, keys: readonly Key[]): Record<Key, number> {
    return record(keys, (index) => (object as Record<Key, number>)[keys[index]]);
  }

  write<Key extends string>(object: object, keys: readonly Key[], values: Record<Key, number>): void {
    for (const key of keys) (object as Record<Key, number>)[key] = values[key];
  }

  dispose(): void {}
}

class KernelBackend<Ports> implements Backend<Ports> {
  readonly ports: Ports & typeof mixerPorts;
  readonly mixer: Mixer;
  readonly cells: Float64Array;
  readonly onKernel = true;
  private readonly arena: Arena;
  private readonly state: Span;
  private readonly doubles: Float64Array;
  private entries: Int32Array | undefined = undefined;
  private copy: Span | undefined = undefined;

  constructor(arena: Arena, state: Span) {
    this.arena = arena;
    this.state = state;
    this.doubles = new Float64Array(arena.buffer);
    this.doubles.fill(0, state.start / 8, (state.start + state.bytes) / 8);
    arena.ports.constructIn(state.start, state.bytes);
    this.ports = arena.ports as unknown as Ports & typeof mixerPorts;
    this.mixer = this.ports.newMixer();
    this.cells = new Float64Array(
      arena.buffer,
      arena.ports.startOf(this.ports.cellsOf(this.mixer)),
      EVENT + 5,
    );
  }

  configure({ settings, table, bands, folded, draws, ditherGain, feedforward, feedback }: Datapath): void {
    const { arena, mixer } = this;
    const { entries } = table;
    if (entries !== this.entries) {
      if (this.copy) arena.giveBack(this.copy);
      this.entries = entries;
      this.copy = entries.byteLength <= LARGEST_COPIED_TABLE ? arena.take(entries.byteLength) : undefined;
      if (this.copy) new Int32Array(arena.buffer, this.copy.start, entries.length).set(entries);
    }
    arena.ports.setTable(
      mixer,
      this.copy?.start ?? 0,
      bands[0].byteLength,
      bands.length,
      folded,
      table.isSine,
    );
    const { accumulatorBits: n, phaseBits: b, amplitudeBits: l } = settings;
    arena.ports.setArithmetic(mixer, n, b, l, draws, ditherGain, feedforward, feedback);
    arena.farTable = undefined;
  }

  enter(): void {
    this.arena.farTable = this.entries;
  }

  read<Key extends string>(object: object, keys: readonly Key[]): Record<Key, number> {
    return record(keys, (index) => this.doubles[Number(object) / 8 + index]);
  }

  write<Key extends string>(object: object, keys: readonly Key[], values: Record<Key, number>): void {
    for (let index = 0; index < keys.length; index++)
      this.doubles[Number(object) / 8 + index] = values[keys[index]];
  }

  dispose(): void {
    this.arena.giveBack(this.state);
    if (this.copy) this.arena.giveBack(this.copy);
    this.arena.farTable = undefined;
  }
}

/** Objects must be made through `ports` straight away, and fit in `bytes` with the mixer. */
export function openBackend<Ports>(ports: Ports, bytes: number, plain: boolean): Backend<Ports> {
  const place = plain ? undefined : admit(bytes);
  return place ? new KernelBackend(place.arena, place.span) : new PlainBackend(ports);
}
