import { EVENT_SIZE } from '../../core/portable/event.ts';
import type { Hertz } from '../../core/words.ts';
import { HELD } from '../../instrument/portable/codes.ts';
import { MixerEvent } from '../mixer/events.ts';
import type { MixerSnapshot } from '../mixer/source-mixer.ts';
import type { Take } from './take.ts';

/** Cues that take a state's pitches up again, since its registers hold them at the old clock. */
function restart({ lead, carrier, keying, synth }: MixerSnapshot): number[][] {
  const notes = synth.voices
    .filter(({ stage }) => stage === HELD)
    .flatMap(({ id, cycles, level, vibrato }) => [
      [MixerEvent.start, id, cycles, level],
      [MixerEvent.vibrato, id, vibrato, 0],
    ]);
  return [
    ...(lead === 'carrier' ? [[MixerEvent.words, carrier.words.fcw, Number.NaN, Number.NaN]] : []),
    [MixerEvent.key, keying.shift, keying.phase, keying.gain],
    [MixerEvent.hop, keying.hop, 0, 0],
    ...notes,
  ];
}

/** A cue's numbers where time is `stretch` times as many samples. */
function stretched(
  [cue, first, second, third]: ArrayLike<number> & Iterable<number>,
  stretch: number,
): number[] {
  if (cue === MixerEvent.start || cue === MixerEvent.adjust) return [cue, first, second / stretch, third];
  if (cue === MixerEvent.key || cue === MixerEvent.hop) return [cue, first / stretch, second, third];
  if (cue === MixerEvent.fade || cue === MixerEvent.chipFade)
    return [cue, first, Math.round(second * stretch), third];
  if (cue !== MixerEvent.words) return [cue, first, second, third];
  const cycles = (first > 0.5 ? first - 1 : first) / stretch;
  return [cue, cycles - Math.floor(cycles), second, third];
}

/**
 * The take for a sound card with another clock: the same pitches at the same times, in other samples. Notes that
 * were held when it began start afresh.
 */
export function retime(take: Take, clock: Hertz): Take {
  if (clock === take.clock) return take;
  const stretch = clock / take.clock;
  const events: number[] = [];
  const add = (at: number, cue: ArrayLike<number> & Iterable<number>): number =>
    events.push(Math.round(at * stretch), ...stretched(cue, stretch));
  for (const cue of restart(take.setups[0].state)) add(0, cue);
  for (let k = 0; k < take.events.length; k += EVENT_SIZE) {
    const [at, ...cue] = take.events.subarray(k, k + EVENT_SIZE);
    add(at, cue);
    const state = cue[0] === MixerEvent.setup && take.setups[cue[1]].state;
    for (const again of state ? restart(state) : []) add(at, again);
  }
  const setups = take.setups.map(({ state, ...setup }) => ({
    ...setup,
    state: state && { ...state, synth: { ...state.synth, voices: [], monoKeys: [] } },
  }));
  const samples = Math.ceil(take.samples * stretch);
  return { clock, samples, setups: setups as Take['setups'], events: Float64Array.from(events) };
}
