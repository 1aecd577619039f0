import type { Datapath } from '../core/datapath.ts';
import { Nco } from '../core/nco.ts';
import type { Contour } from './contour.ts';

const VIBRATO_HZ = 5.5;
const VIBRATO_SEMITONES = 0.5;
const OLDEST = 2 ** 29;

/** A voice's state. Numbers compare faster than words, and every voice is asked in every block. */
export const [HELD, RELEASED, SILENCED] = [0, 1, 2];

/** One note: an NCO, and where its level and pitch are heading. */
export class Voice {
  readonly nco: Nco;
  id = 0;
  state = SILENCED;
  cycles = 0;
  targetCycles = 0;
  /** Octaves a sample while gliding. */
  glideRate = 0;
  level = 0;
  vibrato = 0;
  /** From 0 to 1, at the end of the ramp in hand. */
  amplitude = 0;
  /** The frequency for the ramp in hand, vibrato and all. */
  pitch = 0;
  /** Samples since the note began, and since it was released, at the start of the ramp in hand. */
  private age = 0;
  private releaseAge = 0;
  private envelope = 0;
  private rampStart = 0;
  private gliding = false;

  constructor(datapath: Datapath) {
    this.nco = new Nco(datapath);
  }

  get bending(): boolean {
    return this.vibrato > 0 || this.cycles !== this.targetCycles;
  }

  begin(): void {
    this.state = HELD;
    this.age = -1;
    this.releaseAge = -1;
    this.envelope = 0;
    this.amplitude = 0;
    this.rampStart = 0;
    this.gliding = false;
  }

  /** Works out `amplitude` for a ramp of `length` samples. The last was `planned` long, and ran for `elapsed`. */
  planLevel(contour: Contour, elapsed: number, planned: number, length: number): void {
    this.age = this.age < 0 ? 0 : Math.min(OLDEST, this.age + elapsed);
    let envelope = 0;
    if (this.state === HELD) {
      const { attack, sustain } = contour;
      const end = this.age + length;
      const decayLeft = 1 - (end - attack) * contour.decayRate;
      if (end < attack) envelope = end * contour.attackRate;
      else envelope = decayLeft > 0 ? sustain + (1 - sustain) * decayLeft * decayLeft : sustain;
      this.envelope = envelope;
    } else if (this.state === RELEASED) {
      this.releaseAge = this.releaseAge < 0 ? 0 : Math.min(OLDEST, this.releaseAge + elapsed);
      const releaseLeft = 1 - (this.releaseAge + length) * contour.releaseRate;
      if (releaseLeft > 0) envelope = this.envelope * releaseLeft * releaseLeft;
    }
    let reached = this.amplitude;
    if (elapsed < planned) reached = this.rampStart + ((reached - this.rampStart) * elapsed) / planned;
    const change = envelope * this.level - reached;
    const reach = length * contour.fastestRate;
    this.amplitude = Math.abs(change) <= reach ? envelope * this.level : reached + Math.sign(change) * reach;
    this.rampStart = reached;
  }

  /** Works out `pitch`, after `planLevel`. It need be called only while the voice bends, and after an event. */
  planPitch(contour: Contour, elapsed: number): void {
    if (this.cycles !== this.targetCycles) {
      const octaves = Math.log2(this.targetCycles / this.cycles);
      const stride = this.gliding ? this.glideRate * elapsed : 0;
      const onTheWay = this.glideRate > 0 && Math.abs(octaves) > stride;
      this.cycles = onTheWay ? this.cycles * 2 ** (Math.sign(octaves) * stride) : this.targetCycles;
    }
    this.gliding = this.cycles !== this.targetCycles;
    this.pitch = this.cycles;
    if (this.vibrato > 0) {
      const swing = Math.sin((2 * Math.PI * VIBRATO_HZ * this.age) / contour.clock);
      this.pitch *= 2 ** ((this.vibrato * VIBRATO_SEMITONES * swing) / 12);
    }
  }
}
