import { checkField, checkKeys, choiceField } from '../../base/fields.ts';
import type { Datapath } from '../../core/datapath.ts';
import { checkNumbers } from '../../core/registers.ts';
import type { Output } from '../../core/settings.ts';
import { MAX_TRACED_SAMPLES, type WordListener } from '../../core/word-trace.ts';
import { MIDSCALE } from '../../hardware/ad9837/converter.ts';
import { checkSynthSnapshot, HEADROOM_BITS, Synth, type SynthSnapshot } from '../../instrument/synth.ts';
import { FRACTION, OFFSET } from '../../instrument/voice-events.ts';
import { Carrier, type CarrierSnapshot, checkCarrierSnapshot } from './carrier.ts';
import { type ChipSnapshot, ChipVoice, checkChipSnapshot } from './chip-voice.ts';
import { MixerEvent } from './events.ts';

/** One NCO at full scale has this peak in the mix. A power of two keeps its samples exact. */
export const MIX_FULL_SCALE = 1 / 2 ** HEADROOM_BITS;

const LEAD_FIELD = choiceField({
  label: 'Lead',
  help: 'the member that was started last',
  choices: ['carrier', 'voices', 'chip'],
  default: 'carrier',
});
export type Lead = typeof LEAD_FIELD.default;

const KEYING_RANGES = { shift: OFFSET, phase: OFFSET, gain: FRACTION, hop: OFFSET };

export interface MixerSnapshot {
  lead: Lead;
  keying: Record<keyof typeof KEYING_RANGES, number>;
  carrier: CarrierSnapshot;
  synth: SynthSnapshot;
  chip: ChipSnapshot;
}

export function checkMixerSnapshot(name: string, value: unknown, datapath: Datapath): MixerSnapshot {
  const given = checkKeys(name, ['lead', 'keying', 'carrier', 'synth', 'chip'], value);
  return {
    lead: checkField(`${name}.lead`, LEAD_FIELD, given.lead),
    keying: checkNumbers(`${name}.keying`, KEYING_RANGES, given.keying),
    carrier: checkCarrierSnapshot(`${name}.carrier`, given.carrier, datapath),
    synth: checkSynthSnapshot(`${name}.synth`, given.synth, datapath),
    chip: checkChipSnapshot(`${name}.chip`, given.chip),
  };
}

/**
 * All that the page can sound: the carrier, the voices and the AD9837. The same cues at the same samples give the
 * same output, whatever the blocks, so the audio thread and a take's replay both run it.
 */
export class SourceMixer {
  readonly carrier: Carrier;
  readonly synth: Synth;
  readonly chip = new ChipVoice();
  datapath: Datapath;
  output: Output;
  lead: Lead = 'carrier';
  /** The shift, phase and gain of `key`, and the shift of `hop`. */
  private readonly keying = Float64Array.of(0, 0, 1, 0);
  private readonly keyed = Float64Array.of(0, MixerEvent.key, 0, 0, 1);
  private readonly cos = new Float64Array(MAX_TRACED_SAMPLES);
  private readonly sin = new Float64Array(MAX_TRACED_SAMPLES);

  constructor(datapath: Datapath, output: Output, clock: number) {
    this.datapath = datapath;
    this.output = output;
    this.carrier = new Carrier(datapath, clock);
    this.synth = new Synth(datapath, clock);
  }

  /** Changes the settings. The registers and voices carry on, unless a `state` replaces them. */
  setUp(datapath: Datapath, output: Output, state?: MixerSnapshot): void {
    this.datapath = datapath;
    this.output = output;
    this.carrier.configure(datapath);
    this.synth.configure(datapath);
    if (state) this.restore(state);
  }

  /** Takes any cue but `setup`. */
  apply(event: Float64Array): void {
    const cue = event[1];
    if (cue === MixerEvent.key || cue === MixerEvent.hop) this.key(event);
    else if (cue < MixerEvent.words) this.synth.apply(event);
    else if (cue === MixerEvent.chip) this.chip.converter.set(event[2] | 0, event[3] | 0, event[4] | 0);
    else if (cue === MixerEvent.chipFade) this.chip.fade.begin(event[2] | 0, event[3] | 0);
    else this.carrier.apply(event);

    if (cue === MixerEvent.start) this.lead = 'voices';
    else if (cue === MixerEvent.chip) this.lead = 'chip';
    else if (cue === MixerEvent.words) this.lead = 'carrier';
  }

  /**
   * Writes samples `from` to `to` − 1, below MAX_TRACED_SAMPLES, as the sound card takes them: I and Q, or the
   * real signal twice. The listeners are told the words of the carrier and of the voices.
   */
  render(
    left: Float32Array,
    right: Float32Array,
    from: number,
    to: number,
    carrierListener?: WordListener,
    voiceListener?: WordListener,
  ): void {
    const cos = this.output === 'sin' ? null : this.cos.fill(0, from, to);
    const sin = this.output === 'cos' ? null : this.sin.fill(0, from, to);
    this.carrier.render(cos, sin, from, to, carrierListener);
    this.synth.render(cos, sin, from, to, voiceListener);
    const perCode = this.chip.sounding ? MIX_FULL_SCALE / MIDSCALE : 0;
    if (perCode > 0) this.chip.render(from, to);
    const { codes } = this.chip;
    const perStep = MIX_FULL_SCALE * this.datapath.toFloat;
    const first = cos ?? this.sin;
    const second = sin ?? this.cos;
    for (let n = from; n < to; n++) {
      left[n] = first[n] * perStep + codes[n] * perCode;
      right[n] = second[n] * perStep + codes[n] * perCode;
    }
  }

  snapshot(): MixerSnapshot {
    const [shift, phase, gain, hop] = this.keying;
    return {
      lead: this.lead,
      keying: { shift, phase, gain, hop },
      carrier: this.carrier.snapshot(),
      synth: this.synth.snapshot(),
      chip: this.chip.snapshot(),
    };
  }

  /** `snapshot` was taken, or checked, under the present settings. */
  restore({ lead, keying, carrier, synth, chip }: MixerSnapshot): void {
    this.lead = lead;
    this.keying[0] = keying.shift;
    this.keying[1] = keying.phase;
    this.keying[2] = keying.gain;
    this.keying[3] = keying.hop;
    this.carrier.restore(carrier);
    this.synth.restore(synth);
    this.chip.restore(chip);
  }

  dispose(): void {
    this.carrier.dispose();
    this.synth.dispose();
  }

  private key(event: Float64Array): void {
    const { keying, keyed } = this;
    if (event[1] === MixerEvent.hop) keying[3] = event[2];
    else for (let k = 0; k < 3; k++) keying[k] = event[2 + k];
    keyed[2] = keying[0] + keying[3];
    keyed[3] = keying[1];
    keyed[4] = keying[2];
    this.carrier.apply(keyed);
    this.synth.apply(keyed);
  }
}
