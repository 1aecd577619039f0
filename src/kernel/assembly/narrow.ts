// The commonest settings: N ≤ 32, L ≤ 16, a full table, no correction, and no dither or uniform. The phase is
// left-justified in 32 bits, so that it wraps by itself.
import { ACW_FRACTION_BITS } from '../../core/portable/registers.ts';
import { PITCH_STEP } from '../portable/bus.ts';
import { jump, STEPS, stepLanes } from './dither.ts';
import { addNarrow, halves } from './mix.ts';
import { DRAWS, gather, PLACES, ramp, SILENCE } from './scratch.ts';
import { Table } from './table.ts';
import { PITCH_STEPS, STEP_FCWS } from './vibrato.ts';

/** The default B. It has loops of its own, since a shift by a constant takes fewer instructions. */
export const USUAL_PHASE_BITS: i32 = 12;

/** All of a word that is left-justified in 64 bits. */
@inline
export function top(word: u64): u32 {
  return <u32>(word >> 32);
}

/** A second NCO's words at the start of a stretch, which are too many to be passed in registers. */
@unmanaged
export class SecondNco {
  phase: u32;
  fcw: u32;
  table: usize;
  fineAcw: i32;
  slope: i32;
  /** What makes Q × ACW into phase: 2^(L−1) × 2^16 is four turns. */
  toPhase: i32;
}

/** Four entries. Each address is worked out on its own, which leaves the vector units to the ACW and the mix. */
@inline
function entriesFrom(phase: u32, fcw: u32, phaseBits: i32, table: usize): v128 {
  const truncate = 32 - phaseBits;
  let entries = v128.load_zero<i32>(table + 4 * (phase >> truncate));
  entries = v128.load_lane<i32>(table + 4 * ((phase += fcw) >> truncate), entries, 1);
  entries = v128.load_lane<i32>(table + 4 * ((phase += fcw) >> truncate), entries, 2);
  return v128.load_lane<i32>(table + 4 * ((phase + fcw) >> truncate), entries, 3);
}

/** Adds eight samples at a time until it has passed `end`, and returns the ACWs that come next. */
@inline
function addRun(mix: usize, end: usize, phase: u32, fcw: u32, phaseBits: i32, table: usize, acw: v128, stride: v128): v128 {
  const half = halves();
  do {
    addNarrow(mix, entriesFrom(phase, fcw, phaseBits, table), i32x4.shr_s(acw, ACW_FRACTION_BITS), half);
    acw = i32x4.add(acw, stride);
    addNarrow(mix + 16, entriesFrom(phase + 4 * fcw, fcw, phaseBits, table), i32x4.shr_s(acw, ACW_FRACTION_BITS), half);
    acw = i32x4.add(acw, stride);
    phase += 8 * fcw;
    mix += 32;
  } while (mix < end);
  return acw;
}

export function mixPlain(bytes: usize, phase: u32, fcw: u32, phaseBits: i32, table: usize, fineAcw: i32, slope: i32, mix: usize): void {
  const stride = i32x4.splat(4 * slope);
  const acw = ramp(fineAcw, slope);
  const end = mix + bytes;
  const pastTheEnd = v128.load(end);
  const furtherPast = v128.load(end, 16);
  if (phaseBits === USUAL_PHASE_BITS) addRun(mix, end, phase, fcw, USUAL_PHASE_BITS, table, acw, stride);
  else addRun(mix, end, phase, fcw, phaseBits, table, acw, stride);
  v128.store(end, pastTheEnd);
  v128.store(end, furtherPast, 16);
}

/** For a whole stretch at the usual B, with the FCWs of STEP_FCWS. Returns the phase that comes next. */
export function mixSteps(phase: u32, justify: i32, table: Table, fineAcw: i32, slope: i32, mix: usize): u32 {
  const stride = i32x4.splat(4 * slope);
  let acw = ramp(fineAcw, slope);
  for (let step = 0; step < PITCH_STEPS; step++, mix += 4 * PITCH_STEP) {
    const fcw = load<u64>(8 * step, STEP_FCWS) << justify;
    acw = addRun(mix, mix + 4 * PITCH_STEP, phase, top(fcw), USUAL_PHASE_BITS, table.bandFor(fcw), acw, stride);
    phase += PITCH_STEP * top(fcw);
  }
  return phase;
}

@inline
function placesOf(phase: v128, phaseBits: i32, first: v128): v128 {
  return i32x4.add(i32x4.shl(i32x4.shr_u(phase, 32 - phaseBits), 2), first);
}

/** The draw's bits below the accumulator meet only zeros, so they cannot carry and need no mask. */
@inline
function ditheredPlaces(phase: v128, draws: v128, phaseBits: i32, first: v128): v128 {
  return placesOf(i32x4.add(phase, i32x4.shr_u(draws, phaseBits)), phaseBits, first);
}

/** Fills PLACES from DRAWS, for any part of a stretch and any amount of dither. */
export function placeDithered(bytes: usize, start: u32, fcw: u32, phaseBits: i32, table: usize): void {
  const phaseStride = i32x4.splat(4 * fcw);
  const first = i32x4.splat(<i32>table);
  let phase = ramp(start, fcw);
  for (let at: usize = 0; at < bytes; at += 16) {
    v128.store(at, ditheredPlaces(phase, v128.load(at, DRAWS), phaseBits, first), PLACES);
    phase = i32x4.add(phase, phaseStride);
  }
}

@inline
function placeDrivenWith(bytes: usize, start: u32, fcw: u32, phaseBits: i32, table: usize, second: SecondNco): void {
  const phaseStride = i32x4.splat(4 * fcw);
  const first = i32x4.splat(<i32>table);
  const stride = i32x4.splat(4 * second.slope);
  const toPhase = i32x4.splat(second.toPhase);
  const secondFcw = second.fcw;
  const secondTable = second.table;
  let secondPhase = second.phase;
  let acw = ramp(second.fineAcw, second.slope);
  let phase = ramp(start, fcw);
  let at: usize = 0;
  do {
    const depth = i32x4.mul(i32x4.shr_s(acw, ACW_FRACTION_BITS), toPhase);
    const deviation = i32x4.mul(entriesFrom(secondPhase, secondFcw, phaseBits, secondTable), depth);
    v128.store(at, placesOf(i32x4.add(phase, deviation), phaseBits, first), PLACES);
    secondPhase += 4 * secondFcw;
    acw = i32x4.add(acw, stride);
    phase = i32x4.add(phase, phaseStride);
    at += 16;
  } while (at < bytes);
}

/** Fills PLACES for an NCO whose phase a second one moves. As with dither, the bits below the word need no mask. */
export function placeDriven(bytes: usize, start: u32, fcw: u32, phaseBits: i32, table: usize, second: SecondNco): void {
  if (phaseBits === USUAL_PHASE_BITS) placeDrivenWith(bytes, start, fcw, USUAL_PHASE_BITS, table, second);
  else placeDrivenWith(bytes, start, fcw, phaseBits, table, second);
}

/** Adds the entries at PLACES to a mix. */
export function mixPlaced(bytes: usize, fineAcw: i32, slope: i32, mix: usize): void {
  v128.store(bytes, i32x4.splat(<i32>SILENCE), PLACES);
  const stride = i32x4.splat(4 * slope);
  const half = halves();
  let acw = ramp(fineAcw, slope);
  let at: usize = 0;
  do {
    addNarrow(mix + at, gather(PLACES + at, 4), i32x4.shr_s(acw, ACW_FRACTION_BITS), half);
    acw = i32x4.add(acw, stride);
    at += 16;
  } while (at < bytes);
}

/**
 * For a whole stretch at the full amount. It makes the places while it waits for the generator's steps, and stores
 * them by step rather than by sample. Returns the generator's new state.
 */
export function mixDrawing(random: u32, start: u32, fcw: u32, phaseBits: i32, table: usize, fineAcw: i32, slope: i32, mix: usize): u32 {
  const first = i32x4.splat(<i32>table);
  const nextSample = i32x4.splat(fcw);
  const nextVector = i32x4.splat(4 * STEPS * fcw);
  let phase = ramp(start, STEPS * fcw);
  let a = jump(random, 0);
  let b = jump(random, 1);
  let c = jump(random, 2);
  let d = jump(random, 3);
  for (let at: usize = 0; at < 64 * STEPS; at += 64) {
    a = stepLanes(a);
    b = stepLanes(b);
    c = stepLanes(c);
    d = stepLanes(d);
    let later = phase;
    v128.store(at, ditheredPlaces(later, a, phaseBits, first), PLACES);
    v128.store(at, ditheredPlaces((later = i32x4.add(later, nextVector)), b, phaseBits, first), PLACES + 16);
    v128.store(at, ditheredPlaces((later = i32x4.add(later, nextVector)), c, phaseBits, first), PLACES + 32);
    v128.store(at, ditheredPlaces(i32x4.add(later, nextVector), d, phaseBits, first), PLACES + 48);
    phase = i32x4.add(phase, nextSample);
  }

  const stride = i32x4.splat(4 * slope);
  const half = halves();
  let acw = ramp(fineAcw, slope);
  for (let places = PLACES; places < PLACES + 64; places += 4, mix += 32) {
    addNarrow(mix, gather(places, 64), i32x4.shr_s(acw, ACW_FRACTION_BITS), half);
    acw = i32x4.add(acw, stride);
    addNarrow(mix + 16, gather(places + 256, 64), i32x4.shr_s(acw, ACW_FRACTION_BITS), half);
    acw = i32x4.add(acw, stride);
  }
  return i32x4.extract_lane(d, 3);
}
