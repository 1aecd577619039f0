// Takes the place of portable/mixer.ts in the kernel, and gives the same integers. That file describes each method.
import { Registers } from '../../core/portable/registers.ts';
import { ACW, Bus, COS, FCW, PCW, SIN, STRETCH } from '../portable/bus.ts';
import { draw } from './dither.ts';
import { interpolate, rotate, toRadians } from './feedforward.ts';
import { addScaled, drain, MIX_BYTES } from './mix.ts';
import { mixDithered, mixDrawing, mixPlain } from './narrow.ts';
import { addDeviations, feedBack, keepDeviations, rampAcws, rampPhases, truncate } from './phases.ts';
import { mixRotated, placeRotated } from './rotated.ts';
import { ACWS, AHEAD, BANDS, BEHIND, bitsOf, DEVIATIONS, intOf, PHASES, VALUES } from './scratch.ts';
import { MANY_BANDS, Table } from './table.ts';

const QUARTER_TURN: u64 = 1 << 62;

export class Mixer extends Bus {
  /** 64 − N: what left-justifies a word. */
  justify: i32 = 0;
  phaseBits: i32 = 0;
  amplitudeBits: i32 = 0;
  draws: i32 = 0;
  ditherGain: i32 = 0;
  feedforward: i32 = 0;
  feedback: i32 = 0;
  isSine: bool = true;
  /** Whether the settings fit one of the two short paths. */
  narrow: bool = false;
  rotated: bool = false;
  table: Table = new Table();
  /** The mix of I, then that of Q. */
  mixes: usize = changetype<usize>(new ArrayBuffer(2 * MIX_BYTES));

  @inline
  play(nco: Registers, from: i32, to: i32): void {
    if (this.narrow) this.playNarrow(nco, from, to);
    else if (this.rotated) this.playRotated(nco, from, to);
    else this.addToMix(this.address(nco, to - from, false), from, to);
  }

  playDriven(nco: Registers, modulator: Registers, from: i32, to: i32): void {
    const bytes: usize = 4 * (to - from);
    this.lookUp(bytes, this.address(modulator, to - from, false), false);
    keepDeviations(bytes, this.amplitudeBits, this.justify);
    this.addToMix(this.address(nco, to - from, true), from, to);
  }

  deviation(n: i32): f64 {
    return <f64>(<i64>(load<u64>(DEVIATIONS + 8 * n) >> this.justify));
  }

  playWords(nco: Registers, from: i32, to: i32): void {
    const cells = this.cells;
    const justify = this.justify;
    const banded = this.table.bands > 1;
    let acc = bitsOf(nco.acc) << justify;
    for (let n = 0; n < to - from; n++) {
      const fcw = bitsOf(cells[FCW + from + n]) << justify;
      store<u64>(PHASES + 8 * n, acc + (bitsOf(cells[PCW + from + n]) << justify));
      store<u32>(ACWS + 4 * n, intOf(cells[ACW + from + n]));
      if (banded) store<u32>(BANDS + 4 * n, this.table.bandFor(fcw));
      acc += fcw;
    }
    // The lanes past the end are looked up too, and must not keep a band of some larger table.
    v128.store(4 * (to - from), i32x4.splat(<i32>this.table.start), BANDS);
    nco.acc = <f64>(<i64>(acc >> justify));
    this.truncatePhases(nco, to - from);
    this.addToMix(banded ? MANY_BANDS : this.table.start, from, to);
  }

  settle(from: i32, to: i32): void {
    if (this.wantsCos) drain(this.mixes, this.cells.dataStart + 8 * COS, from, to);
    if (this.wantsSin) drain(this.mixes + MIX_BYTES, this.cells.dataStart + 8 * SIN, from, to);
  }

  private playNarrow(nco: Registers, from: i32, to: i32): void {
    const bytes: usize = 4 * (to - from);
    const acc = bitsOf(nco.acc) << this.justify;
    const fcw = bitsOf(nco.fcw) << this.justify;
    const start = acc + (bitsOf(nco.pcw) << this.justify);
    const band = this.table.bandFor(fcw);
    const fineAcw = intOf(nco.fineAcw);
    const slope = intOf(nco.acwSlope);
    this.moveOn(nco, acc, fcw, to - from);
    const random = intOf(nco.random);
    const drawsAsItGoes = this.draws > 0 && to - from === STRETCH && this.ditherGain === 256;
    if (this.draws > 0 && !drawsAsItGoes) this.drawFor(nco, to - from);
    for (let output = this.wantsCos ? 0 : 1; output < (this.wantsSin ? 2 : 1); output++) {
      const phase = <u32>((output === 0 ? start + QUARTER_TURN : start) >> 32);
      const mix = this.mixes + output * MIX_BYTES + 4 * from;
      if (drawsAsItGoes) nco.random = <f64>mixDrawing(random, phase, <u32>(fcw >> 32), this.phaseBits, band, fineAcw, slope, mix);
      else if (this.draws > 0) mixDithered(bytes, phase, <u32>(fcw >> 32), this.phaseBits, band, fineAcw, slope, mix);
      else mixPlain(bytes, phase, <u32>(fcw >> 32), this.phaseBits, band, fineAcw, slope, mix);
    }
  }

  private playRotated(nco: Registers, from: i32, to: i32): void {
    const bytes: usize = 4 * (to - from);
    const acc = bitsOf(nco.acc) << this.justify;
    const fcw = bitsOf(nco.fcw) << this.justify;
    const start = acc + (bitsOf(nco.pcw) << this.justify);
    for (let output = this.wantsCos ? 0 : 1; output < (this.wantsSin ? 2 : 1); output++) {
      const mix = this.mixes + output * MIX_BYTES + 4 * from;
      placeRotated(bytes, output === 0 ? start + QUARTER_TURN : start, fcw, this.phaseBits, this.table.start);
      mixRotated(bytes, this.phaseBits, intOf(this.peak), output === 0, intOf(nco.fineAcw), intOf(nco.acwSlope), mix, this.feedforward);
    }
    this.moveOn(nco, acc, fcw, to - from);
  }

  /** Works out the addresses and ACWs of `count` samples, moves the NCO past them, and returns its band. */
  private address(nco: Registers, count: i32, driven: bool): usize {
    const acc = bitsOf(nco.acc) << this.justify;
    const fcw = bitsOf(nco.fcw) << this.justify;
    rampPhases(4 * count, acc + (bitsOf(nco.pcw) << this.justify), fcw);
    if (driven) addDeviations(4 * count);
    rampAcws(4 * count, intOf(nco.fineAcw), intOf(nco.acwSlope));
    this.moveOn(nco, acc, fcw, count);
    this.truncatePhases(nco, count);
    return this.table.bandFor(fcw);
  }

  @inline
  private moveOn(nco: Registers, acc: u64, fcw: u64, count: i32): void {
    nco.acc = <f64>(<i64>((acc + fcw * count) >> this.justify));
    nco.fineAcw += nco.acwSlope * count;
  }

  @inline
  private drawFor(nco: Registers, count: i32): void {
    nco.random = <f64>draw(intOf(nco.random), this.draws * count, this.ditherGain);
  }

  private truncatePhases(nco: Registers, count: i32): void {
    if (this.draws > 0) this.drawFor(nco, count);
    if (this.feedback > 0) feedBack(4 * count, nco, this.phaseBits, this.justify, this.draws, this.feedback);
    else truncate(4 * count, this.phaseBits, 64 - this.justify - this.phaseBits, this.draws);
    if (this.feedforward > 0 && this.isSine) toRadians(4 * count);
  }

  /** Fills VALUES with I or Q. */
  private lookUp(bytes: usize, band: usize, cosine: bool): void {
    const table = this.table;
    const lead = cosine ? table.quarter : 0;
    table.read(bytes, band, lead, VALUES);
    if (this.feedforward === 0) return;
    table.read(bytes, band, lead + (this.isSine ? table.quarter : 1), AHEAD);
    if (this.isSine) rotate(bytes, table.quarter, this.peak, cosine, this.feedforward);
    else {
      if (this.feedforward === 2) table.read(bytes, band, lead - 1, BEHIND);
      interpolate(bytes, this.peak, this.feedforward);
    }
  }

  private addToMix(band: usize, from: i32, to: i32): void {
    for (let output = this.wantsCos ? 0 : 1; output < (this.wantsSin ? 2 : 1); output++) {
      this.lookUp(4 * (to - from), band, output === 0);
      addScaled(4 * (to - from), this.mixes + output * MIX_BYTES + 4 * from, this.amplitudeBits > 16);
    }
  }
}
