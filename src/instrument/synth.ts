import type { Datapath } from '../core/datapath.ts';
import { ACW_FRACTION_BITS } from '../core/loops/loop.ts';
import { UNITY_ACW } from '../core/words.ts';
import { Action, EVERY_NOTE, SETTING_KEYS } from './synth-events.ts';
import { type Contour, RAMP, Voice } from './voice.ts';
import { MAX_VOICES } from './voice-settings.ts';

/** The mix is this many bits wider than a voice, so that four notes at full level need no limiting. */
export const HEADROOM_BITS = 2;
/** Stolen voices fade out in these. */
const SPARE_VOICES = 64;
const MONO_STACK = 128;
const RECOVERY_SECONDS = 0.5;
const FINE_UNITY = UNITY_ACW << ACW_FRACTION_BITS;
const [VOICES, ATTACK, DECAY, SUSTAIN, RELEASE, MONO, GLIDE] = (
  ['voices', 'attack', 'decay', 'sustain', 'release', 'mono', 'glide'] as const
).map((key) => SETTING_KEYS.indexOf(key));

/** Many NCOs added together. It never allocates, and its output does not depend on the block size. */
export class Synth {
  private datapath: Datapath;
  /** The first `sounding` are in use, oldest first. */
  private readonly voices: Voice[];
  private sounding = 0;
  private readonly contour: Contour;
  private polyphony = 1;
  private mono = false;
  /** The start events of the keys held in mono: id, frequency and level of each. */
  private readonly stack = new Float64Array(3 * MONO_STACK);
  private stacked = 0;
  private readonly keyed = Float64Array.of(0, 0, 1);
  private gain = 1;
  private sincePlan = 0;
  private replan = false;
  private starts = 0;

  /** Apply `settingEvents` before any note. */
  constructor(datapath: Datapath, clock: number) {
    this.datapath = datapath;
    this.voices = Array.from({ length: MAX_VOICES + SPARE_VOICES }, () => new Voice(datapath));
    this.contour = { clock, attack: 0.5, decay: 0.5, sustain: 0.5, release: 0.5, glide: 0.5 };
  }

  configure(datapath: Datapath): void {
    const reseeded = datapath.settings.seed !== this.datapath.settings.seed;
    this.datapath = datapath;
    for (const voice of this.voices) {
      voice.nco.configure(datapath);
      if (reseeded) this.seed(voice);
    }
  }

  /** Takes one SynthEvent. */
  apply(event: Float64Array): void {
    const action = event[1];
    this.replan = true;
    if (action === Action.start) this.start(event);
    else if (action === Action.set) this.set(event);
    else if (action === Action.key) for (let k = 0; k < 3; k++) this.keyed[k] = event[2 + k];
    else this.change(event);
  }

  /** Adds integer samples `from` to `to` − 1 to the buffers. */
  render(cos: Float64Array | null, sin: Float64Array | null, from: number, to: number): void {
    for (let start = from; start < to; ) {
      if (this.replan || this.sincePlan === RAMP) this.plan();
      const end = Math.min(to, start + RAMP - this.sincePlan);
      for (let k = 0; k < this.sounding; k++) this.voices[k].render(cos, sin, start, end);
      this.sincePlan += end - start;
      start = end;
    }
  }

  /** Sets every voice's words for the next ramp. The ACWs end it within the headroom, so the mix cannot clip. */
  private plan(): void {
    const { voices, keyed, contour, sincePlan } = this;
    const { modulus, peak } = this.datapath;
    let total = 0;
    for (let k = this.sounding - 1; k >= 0; k--) {
      const voice = voices[k];
      voice.plan(contour, sincePlan);
      total += voice.amplitude;
      if (voice.state !== 'held' && voice.amplitude === 0 && voice.nco.fineAcw < RAMP) this.retire(k);
    }
    // Each voice may round up by half a step.
    const room = Math.max(1, ((1 << HEADROOM_BITS) * (peak + 1) - 1 - this.sounding / 2) / peak);
    this.gain = Math.min(1, room / total, this.gain + sincePlan / (RECOVERY_SECONDS * contour.clock));
    if (this.sounding === 0) this.gain = 1;
    for (let k = 0; k < this.sounding; k++) {
      const { nco, amplitude, pitch } = voices[k];
      const target = (amplitude * this.gain * keyed[2] * FINE_UNITY) | 0;
      nco.acwSlope = ((target - nco.fineAcw) / RAMP) | 0;
      if (nco.acwSlope === 0) nco.fineAcw = target;
      const fcw = Math.round((pitch + keyed[0]) * modulus);
      nco.fcw = fcw - Math.floor(fcw / modulus) * modulus;
      nco.pcw = Math.round(keyed[1] * modulus) % modulus;
    }
    this.sincePlan = 0;
    this.replan = false;
  }

  private retire(index: number): void {
    const { voices } = this;
    const voice = voices[index];
    this.sounding--;
    for (let k = index; k < this.sounding; k++) voices[k] = voices[k + 1];
    voices[this.sounding] = voice;
  }

  /** Scatters the voices over the generator's one long cycle. */
  private seed({ nco }: Voice): void {
    this.starts = (this.starts + 1) & 0xfffffff;
    const mixed = Math.imul(this.datapath.settings.seed ^ Math.imul(this.starts, 0x9e3779b1), 0x85ebca6b);
    nco.random = (mixed ^ (mixed >>> 15)) >>> 0 || 1;
  }

  /** Makes room for one more: the oldest released voice goes first, else the oldest of all. */
  private steal(): void {
    const { voices } = this;
    let count = 0;
    let victim = -1;
    let quietest = 0;
    for (let k = 0; k < this.sounding; k++) {
      if (voices[k].nco.fineAcw < voices[quietest].nco.fineAcw) quietest = k;
      if (voices[k].state === 'silenced') continue;
      count++;
      if (victim < 0 || (voices[victim].state === 'held' && voices[k].state === 'released')) victim = k;
    }
    if (count >= (this.mono ? 1 : this.polyphony)) voices[victim].state = 'silenced';
    if (this.sounding === voices.length) this.retire(quietest);
  }

  private start(event: Float64Array): void {
    if (this.mono) {
      if (this.stacked === MONO_STACK) this.unstack(0);
      for (let k = 0; k < 3; k++) this.stack[3 * this.stacked + k] = event[2 + k];
      this.stacked++;
      if (this.glideToLatest()) return;
    }
    this.steal();
    const voice = this.voices[this.sounding++];
    voice.begin();
    voice.id = event[2] | 0;
    voice.cycles = event[3];
    voice.targetCycles = event[3];
    voice.level = event[4];
    voice.glideRate = 0;
    voice.vibrato = 0;
    voice.amplitude = 0;
    voice.nco.fineAcw = 0;
    voice.nco.reset();
    this.seed(voice);
  }

  /** Sends the mono voice, if it is held, to the top of the stack without touching its phase. */
  private glideToLatest(): boolean {
    if (this.sounding === 0 || this.stacked === 0) return false;
    const voice = this.voices[this.sounding - 1];
    if (voice.state !== 'held') return false;
    const top = 3 * (this.stacked - 1);
    const { glide, clock } = this.contour;
    voice.id = this.stack[top] | 0;
    voice.targetCycles = this.stack[top + 1];
    voice.level = this.stack[top + 2];
    voice.glideRate =
      glide > 0 ? Math.abs(Math.log2(voice.targetCycles / voice.cycles)) / (glide * clock) : 0;
    return true;
  }

  private unstack(index: number): void {
    this.stack.copyWithin(3 * index, 3 * index + 3, 3 * this.stacked--);
  }

  private change(event: Float64Array): void {
    const action = event[1];
    const id = event[2] | 0;
    const ending = action === Action.release || action === Action.silence;
    for (let k = this.stacked - 1; k >= 0; k--) {
      if (id !== EVERY_NOTE && this.stack[3 * k] !== id) continue;
      if (action === Action.adjust) {
        this.stack[3 * k + 1] = event[3];
        this.stack[3 * k + 2] = event[4];
      } else if (ending) this.unstack(k);
    }
    for (let k = 0; k < this.sounding; k++) {
      const voice = this.voices[k];
      if (id !== EVERY_NOTE && voice.id !== id) continue;
      if (action === Action.vibrato) voice.vibrato = event[3];
      else if (action === Action.adjust) {
        if (voice.cycles === voice.targetCycles) voice.glideRate = 0;
        voice.targetCycles = event[3];
        voice.level = event[4];
      } else if (k === this.sounding - 1 && this.glideToLatest()) return;
      else if (action === Action.silence) voice.state = 'silenced';
      else if (voice.state === 'held') voice.state = 'released';
    }
  }

  private set(event: Float64Array): void {
    const { contour } = this;
    const index = event[2];
    const value = event[3];
    if (index === VOICES) this.polyphony = Math.max(1, value | 0);
    else if (index === ATTACK) contour.attack = value;
    else if (index === DECAY) contour.decay = value;
    else if (index === SUSTAIN) contour.sustain = value;
    else if (index === RELEASE) contour.release = value;
    else if (index === GLIDE) contour.glide = value;
    else if (index === MONO && this.mono !== (value === 1)) {
      this.mono = value === 1;
      this.stacked = 0;
    }
  }
}
