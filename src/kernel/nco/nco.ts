import { InputError, quote } from '../../base/errors.ts';
import { checkKeys } from '../../base/fields.ts';
import { type ControlWords, checkEvent, WORD_NAMES } from '../../core/control-words.ts';
import { type NcoSettings, resolveSettings } from '../../core/settings.ts';
import { type BlockPlayer, blockPlayer, holdsFloats, MIN_PIECE, type Samples } from './block-player.ts';
import { sharedTable } from './shared-tables.ts';
import { SteppedNco } from './stepped-nco.ts';

function checkOutput(name: string, array: Samples | null): void {
  if (array === null || holdsFloats(array) || array?.[Symbol.toStringTag] === 'Int32Array') return;
  throw new InputError(`${name} must be an Int32Array, a Float32Array or null, not ${quote(array)}`);
}

/** The number of samples that a call of `fill` asks for. */
function lengthToFill(cos: Samples | null, sin: Samples | null): number {
  checkOutput('cos', cos);
  checkOutput('sin', sin);
  const either = cos ?? sin;
  if (either === null) throw new InputError('cos and sin are both null: give an array for at least one');
  if (cos === sin) throw new InputError('cos and sin are the same array: give each its own, or null for one');
  if (sin !== null && sin.length !== either.length)
    throw new InputError(`cos and sin must have the same length, not ${either.length} and ${sin.length}`);
  return either.length;
}

/**
 * A numerically controlled oscillator (NCO) that a program plays and steers itself, by the sample or by the block. Any
 * sequence of its calls gives the samples of a job with the same settings and words. Its methods allocate nothing, and
 * it needs no disposing. A call that throws changes nothing.
 *
 * @example
 * const nco = new Nco({ phaseBits: 14 });
 * nco.write({ fcw: frequencyToFcw(12_000, 48_000, 32) });
 * nco.step(); // nco.cos is 32767, and nco.sin is 0
 * nco.step(); // nco.cos is 0, and nco.sin is 32767
 */
export class Nco {
  /** The cosine of the last `step`, as an integer of L bits. It is 0 before the first, and blocks leave it alone. */
  cos = 0;
  /** The sine of the last `step`, in the same way. */
  sin = 0;
  private readonly nco: SteppedNco;
  private readonly player: BlockPlayer | undefined;

  /**
   * Builds the table, which may take milliseconds. In an AudioWorklet, call it in the processor's constructor.
   *
   * @param settings As a job's `nco`. Those that are left out take their defaults.
   */
  constructor(settings?: Partial<NcoSettings>) {
    const resolved = resolveSettings(settings);
    this.nco = new SteppedNco(resolved, sharedTable(resolved));
    this.player = blockPlayer();
    this.player?.prepare(this.nco.table);
  }

  /**
   * Writes control words before the next sample, as a job's event does. The object is not kept, so a loop can change
   * and pass the same one each time.
   */
  write(words: ControlWords): void {
    if (!this.nco.trySteer(words) && !this.nco.tryWrite(words)) this.checkAndWrite(words);
  }

  /** Plays one sample, whose integers are then in `cos` and `sin`. */
  step(): void {
    const { nco } = this;
    nco.step();
    this.cos = nco.i;
    this.sin = nco.q;
  }

  /**
   * Plays as many samples as the arrays hold. An Int32Array gets the integers, and a Float32Array gets them divided by
   * 2^(L−1), as the sound card would.
   *
   * @param cos Receives the cosine, unless it is null.
   * @param sin Receives the sine, unless it is null. Two arrays must have the same length, and must not overlap.
   */
  fill(cos: Int32Array | Float32Array | null, sin: Int32Array | Float32Array | null): void {
    const { nco, player } = this;
    const count = lengthToFill(cos, sin);
    const cosScale = holdsFloats(cos) ? nco.datapath.toFloat : 1;
    const sinScale = holdsFloats(sin) ? nco.datapath.toFloat : 1;
    for (let n = player && count >= MIN_PIECE ? player.fill(nco, cos, sin, count) : 0; n < count; n++) {
      nco.step();
      if (cos !== null) cos[n] = nco.i * cosScale;
      if (sin !== null) sin[n] = nco.q * sinScale;
    }
  }

  /**
   * Multiplies a signal by cos − j·sin, which lowers its frequencies by the oscillator's. It plays one sample for each pair.
   *
   * @param iq Pairs of I and Q, which are replaced by the products.
   */
  mixDown(iq: Float32Array): void {
    this.mix(iq, -1);
  }

  /**
   * Multiplies a signal by cos + j·sin, which raises its frequencies by the oscillator's. It plays one sample for each pair.
   *
   * @param iq Pairs of I and Q, which are replaced by the products.
   */
  mixUp(iq: Float32Array): void {
    this.mix(iq, 1);
  }

  private mix(iq: Float32Array, direction: number): void {
    if (!holdsFloats(iq)) throw new InputError(`iq must be a Float32Array, not ${quote(iq)}`);
    if (iq.length % 2 === 1)
      throw new InputError(`iq must hold pairs of I and Q, but its length is ${iq.length}, which is odd`);
    const { nco, player } = this;
    const { toFloat } = nco.datapath;
    const count = iq.length / 2;
    for (let n = player && count >= MIN_PIECE ? player.mix(nco, iq, count, direction) : 0; n < count; n++) {
      nco.step();
      const c = nco.i * toFloat;
      const s = nco.q * toFloat * direction;
      const i = iq[2 * n];
      const q = iq[2 * n + 1];
      iq[2 * n] = i * c - q * s;
      iq[2 * n + 1] = q * c + i * s;
    }
  }

  /** The general path, by the rules of a job's event. */
  private checkAndWrite(words: unknown): void {
    const given = checkKeys('words', WORD_NAMES, words);
    const event = { at: 0, ...Object.fromEntries(WORD_NAMES.map((key) => [key, given[key]])) };
    this.nco.write(checkEvent('words', event, this.nco.datapath.settings.accumulatorBits));
  }
}
