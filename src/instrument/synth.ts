import type { Datapath } from '../core/datapath.ts';
import { checkKeys } from '../core/fields.ts';
import { ACW_FRACTION_BITS } from '../core/loops/loop.ts';
import type { WordListener } from '../core/word-trace.ts';
import { UNITY_ACW } from '../core/words.ts';
import { tell } from '../kernel/tracer.ts';
import { Contour } from './contour.ts';
import { Action, EVERY_NOTE, SETTING_KEYS } from './synth-events.ts';
import { HELD, RELEASED, SILENCED, Voice } from './voice.ts';
import { MAX_VOICES } from './voice-settings.ts';

/** The mix is this many bits wider than a voice, so that four notes at full level need no limiting. */
export const HEADROOM_BITS = 2;
/** Stolen voices fade out in these. */
const SPARE_VOICES = 64;
/**
 * Samples in one straight piece of the ACWs' ramps, during which the FCWs stand. The long one costs a voice one
 * call a block. Steps of pitch that far apart could be heard, and at a low clock so could its length.
 */
const RAMP = { long: 128, short: 32, slowestClockForLong: 44_100 };
const MONO_STACK = 128;
const RECOVERY_SECONDS = 0.5;
const FINE_UNITY = UNITY_ACW << ACW_FRACTION_BITS;
const [VOICES, MONO] = [SETTING_KEYS.indexOf('voices'), SETTING_KEYS.indexOf('mono')];

/** Plain JSON data. Only `restore` and `checkSynthSnapshot` should look inside. */
export interface SynthSnapshot {
  settings: number[];
  stack: number[];
  keyed: number[];
  state: object;
  voices: { nco: object; voice: object }[];
}

export function checkSynthSnapshot(name: string, value: unknown, _datapath: Datapath): SynthSnapshot {
  return checkKeys(
    name,
    ['settings', 'stack', 'keyed', 'state', 'voices'],
    value,
  ) as unknown as SynthSnapshot;
}

/** Many NCOs added together. It never allocates, and its output does not depend on the block size. */
export class Synth {
  private datapath: Datapath;
  /** The first `sounding` are in use, oldest first. */
  private readonly voices: Voice[];
  /** Voices that sound now, those that are fading out included. */
  sounding = 0;
  private readonly settings = SETTING_KEYS.map(() => 0);
  private readonly contour: Contour;
  private polyphony = 1;
  private mono = false;
  /** The start events of the keys held in mono: id, frequency and level of each. */
  private readonly stack = new Float64Array(3 * MONO_STACK);
  private stacked = 0;
  private readonly keyed = Float64Array.of(0, 0, 1);
  private gain = 1;
  /** Ramps end on multiples of their length, counted from the first sample, and so with the blocks. */
  private place = 0;
  private sincePlan = 0;
  private rampLength = 0;
  private interrupted = false;
  /** Whether any pitch may have to change at the next plan. */
  private retune = false;
  private starts = 0;

  /** Apply `settingEvents` before any note. */
  constructor(datapath: Datapath, clock: number) {
    this.datapath = datapath;
    this.voices = Array.from({ length: MAX_VOICES + SPARE_VOICES }, () => new Voice(datapath));
    this.contour = new Contour(clock);
  }

  configure(datapath: Datapath): void {
    const reseeded = datapath.settings.seed !== this.datapath.settings.seed;
    this.datapath = datapath;
    for (const voice of this.voices) {
      voice.nco.configure(datapath);
      if (reseeded) this.seed(voice);
    }
    this.interrupt();
  }

  /** Takes one SynthEvent. */
  apply(event: Float64Array): void {
    const action = event[1];
    this.interrupt();
    if (action === Action.start) this.start(event);
    else if (action === Action.set) this.set(event);
    else if (action === Action.key) for (let k = 0; k < 3; k++) this.keyed[k] = event[2 + k];
    else this.change(event);
  }

  /** Adds integer samples `from` to `to` − 1 to the buffers. */
  render(
    cos: Float64Array | null,
    sin: Float64Array | null,
    from: number,
    to: number,
    listener?: WordListener,
  ): void {
    for (let start = from; start < to; ) {
      if (this.interrupted || this.sincePlan === this.rampLength) this.plan();
      const end = Math.min(to, start + this.rampLength - this.sincePlan);
      const { voices, sounding } = this;
      if (listener) {
        let latest = sounding - 1;
        while (latest >= 0 && voices[latest].state !== HELD) latest--;
        if (latest < 0) latest = sounding - 1;
        for (let k = 0; k < sounding; k++)
          if (k === latest || listener.everyVoice) tell(listener, voices[k].nco, start, end, k === latest);
      }
      for (let k = 0; k < sounding; k++) voices[k].nco.render(cos, sin, start, end);
      this.sincePlan += end - start;
      this.place = (this.place + end - start) % RAMP.long;
      start = end;
    }
  }

  snapshot(): SynthSnapshot {
    const { stacked, gain, place, sincePlan, rampLength, interrupted, retune, starts } = this;
    return {
      settings: [...this.settings],
      stack: [...this.stack],
      keyed: [...this.keyed],
      state: { stacked, gain, place, sincePlan, rampLength, interrupted, retune, starts },
      voices: this.voices
        .slice(0, this.sounding)
        .map(({ nco: { datapath: _d, entries: _e, ...nco }, ...voice }) => ({ nco, voice })),
    };
  }

  /** `snapshot` was taken, or checked, under the present datapath's settings and at the same clock. */
  restore(snapshot: SynthSnapshot): void {
    for (const [k, value] of snapshot.settings.entries()) this.set(Float64Array.of(0, 0, k, value));
    this.stack.set(snapshot.stack);
    this.keyed.set(snapshot.keyed);
    Object.assign(this, snapshot.state);
    this.sounding = snapshot.voices.length;
    for (const [k, { nco, voice }] of snapshot.voices.entries()) {
      Object.assign(this.voices[k], voice);
      Object.assign(this.voices[k].nco, nco);
    }
  }

  /** Gives its memory back. It must not be used afterwards. */
  dispose(): void {}

  private interrupt(): void {
    this.interrupted = true;
    this.retune = true;
  }

  /** Sets every voice's words for the next ramp. */
  private plan(): void {
    let bending = false;
    for (let k = 0; this.retune && !bending && k < this.sounding; k++) bending = this.voices[k].bending;
    const ramp = bending || this.contour.clock < RAMP.slowestClockForLong ? RAMP.short : RAMP.long;
    const length = ramp - (this.place % ramp);
    this.planLevels(length);
    if (this.retune) this.planPitches();
    this.retune = bending;
    this.interrupted = false;
    this.sincePlan = 0;
    this.rampLength = length;
  }

  /** The ACWs end the ramp within the headroom, so the mix cannot clip. */
  private planLevels(length: number): void {
    const { voices, contour, sincePlan, rampLength } = this;
    const { peak } = this.datapath;
    let total = 0;
    for (let k = this.sounding - 1; k >= 0; k--) {
      const voice = voices[k];
      voice.planLevel(contour, sincePlan, rampLength, length);
      total += voice.amplitude;
      if (voice.state !== HELD && voice.amplitude === 0 && voice.nco.fineAcw < RAMP.long) this.retire(k);
    }
    // Each voice may round up by half a step.
    const room = Math.max(1, ((1 << HEADROOM_BITS) * (peak + 1) - 1 - this.sounding / 2) / peak);
    this.gain = Math.min(1, room / total, this.gain + sincePlan / (RECOVERY_SECONDS * contour.clock));
    if (this.sounding === 0) this.gain = 1;
    const scale = this.gain * this.keyed[2] * FINE_UNITY;
    for (let k = 0; k < this.sounding; k++) {
      const { nco, amplitude } = voices[k];
      const target = (amplitude * scale) | 0;
      nco.acwSlope = ((target - nco.fineAcw) / length) | 0;
      if (nco.acwSlope === 0) nco.fineAcw = target;
    }
  }

  private planPitches(): void {
    const { keyed } = this;
    const { modulus } = this.datapath;
    const pcw = Math.round(keyed[1] * modulus) % modulus;
    for (let k = 0; k < this.sounding; k++) {
      const voice = this.voices[k];
      voice.planPitch(this.contour, this.sincePlan);
      const cycles = voice.pitch + keyed[0];
      const fcw = Math.round((cycles - Math.floor(cycles)) * modulus);
      voice.nco.fcw = fcw < modulus ? fcw : 0;
      voice.nco.pcw = pcw;
    }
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
      if (voices[k].state === SILENCED) continue;
      count++;
      if (victim < 0 || (voices[victim].state === HELD && voices[k].state === RELEASED)) victim = k;
    }
    if (count >= (this.mono ? 1 : this.polyphony)) voices[victim].state = SILENCED;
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
    voice.nco.fineAcw = 0;
    voice.nco.reset();
    this.seed(voice);
  }

  /** Sends the mono voice, if it is held, to the top of the stack without touching its phase. */
  private glideToLatest(): boolean {
    if (this.sounding === 0 || this.stacked === 0) return false;
    const voice = this.voices[this.sounding - 1];
    if (voice.state !== HELD) return false;
    const top = 3 * (this.stacked - 1);
    const { glide } = this.contour;
    voice.id = this.stack[top] | 0;
    voice.targetCycles = this.stack[top + 1];
    voice.level = this.stack[top + 2];
    voice.glideRate = glide > 0 ? Math.abs(Math.log2(voice.targetCycles / voice.cycles)) / glide : 0;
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
      else if (action === Action.silence) voice.state = SILENCED;
      else if (voice.state === HELD) voice.state = RELEASED;
    }
  }

  private set(event: Float64Array): void {
    const index = event[2];
    const value = event[3];
    this.settings[index] = value;
    this.contour.set(event);
    if (index === VOICES) this.polyphony = Math.max(1, value | 0);
    else if (index === MONO && this.mono !== (value === 1)) {
      this.mono = value === 1;
      this.stacked = 0;
    }
  }
}
