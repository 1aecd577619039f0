// How Synth reaches the conductor and its choir, in the kernel or in JavaScript.
import type { Int } from '../../base/portable/int.ts';
import { FINE_UNITY, type Registers } from '../../core/portable/registers.ts';
import type { Mixer } from '../../kernel/portable/mixer.ts';
import { HELD } from './codes.ts';
import type { Contour } from './envelope.ts';
import type { Voice } from './voice.ts';
import { Conductor, type MonoKey } from './voice-allocator.ts';
import { Choir, UNTRACED } from './voice-bank.ts';

export function newChoir(mixer: Mixer, clock: number): Choir {
  return new Choir(mixer, clock);
}

export function newConductor(choir: Choir, seed: number): Conductor {
  const conductor = new Conductor(choir);
  conductor.seed = seed;
  return conductor;
}

export function applyEvent(conductor: Conductor): void {
  conductor.apply();
}

export function advance(choir: Choir, count: Int): Int {
  return choir.advance(count);
}

export function playAll(choir: Choir): void {
  choir.playAll();
}

export function placeOf(choir: Choir): Int {
  return choir.place;
}

export function countVoices(choir: Choir): Int {
  return choir.sounding;
}

/** The newest held voice, else the newest of all; −1 if none sounds. */
export function latestVoice(choir: Choir): Int {
  for (let k = choir.sounding - 1; k >= 0; k--) if (choir.voices[k].stage === HELD) return k;
  return choir.sounding - 1;
}

/** Plays a voice up to now, with the words of the last `count` samples traced. */
export function traceVoice(choir: Choir, index: Int, count: Int): void {
  const voice = choir.voices[index];
  choir.play(voice, choir.place - count, UNTRACED);
  choir.mixer.beginTrace(voice);
  choir.play(voice, choir.place, choir.place - count);
}

/** Follows a change of the mixer's settings. A `seed` of 0 leaves the generators alone. */
export function rescaleVoices(
  conductor: Conductor,
  oldModulus: number,
  keepsErrors: boolean,
  seed: number,
): void {
  const choir = conductor.choir;
  if (seed > 0) conductor.seed = seed;
  for (let k: Int = 0; k < choir.sounding; k++) {
    const voice = choir.voices[k];
    voice.rescale(oldModulus, choir.mixer.modulus, keepsErrors);
    voice.modulator.rescale(oldModulus, choir.mixer.modulus, keepsErrors);
    if (seed > 0) conductor.scatter(voice);
    choir.tune(voice);
  }
  choir.stale = 1;
}

// The rest is for snapshots.

export function contourOf(choir: Choir): Contour {
  return choir.contour;
}

export function voiceAt(choir: Choir, index: Int): Voice {
  return choir.voices[index];
}

export function modulatorOf(voice: Voice): Registers {
  return voice.modulator;
}

export function countKeys(conductor: Conductor): Int {
  return conductor.keysDown;
}

export function keyAt(conductor: Conductor, index: Int): MonoKey {
  return conductor.keys[index];
}

/** Takes up the numbers that have been written into the choir, its first `voices` and the first `keys`. */
export function resume(conductor: Conductor, voices: Int, keys: Int): void {
  const choir = conductor.choir;
  const ramp: number = choir.ramp;
  choir.place = (choir.now - (Math.ceil(choir.now / ramp) - 1) * ramp) as Int;
  choir.sounding = voices;
  conductor.keysDown = keys;
  for (let k: Int = 0; k < voices; k++) {
    const voice = choir.voices[k];
    voice.played = choir.place;
    keepWithinUnity(voice, choir.ramp - choir.place);
    keepWithinUnity(voice.modulator, choir.ramp - choir.place);
    voice.noteDepth();
  }
}

/** Stops a ramp that a damaged snapshot would run out of range. */
function keepWithinUnity(nco: Registers, left: number): void {
  const end = nco.fineAcw + left * nco.acwSlope;
  if (end < 0 || end > FINE_UNITY) nco.acwSlope = 0;
}
