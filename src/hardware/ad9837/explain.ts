import { formatQuantity } from '../../base/quantity.ts';
import { formatWord, type Hertz, resolution } from '../../core/words.ts';
import {
  CHIP,
  type ChipName,
  ChipRegisters,
  type ChipWaveform,
  type ChipWrite,
  CONTROL,
  DEFAULT_CHIP,
  type Effect,
  HALF_BITS,
  HALF_MASK,
  RATED_CLOCKS,
  RESERVED_BITS,
} from './registers.ts';

/** A driver's loop repeats its mistake with every word, and would bury the other warnings. */
const MAX_WARNINGS = 50;

const WAVEFORM_NAMES: Record<ChipWaveform, string> = {
  sine: 'sine',
  triangle: 'triangle',
  square: 'MSB square',
  'half-square': 'MSB/2 square, at half the frequency,',
};
const STOPS = {
  RESET: 'holds the output at midscale',
  SLEEP1: 'stops the clock, so the output stays where it is',
  SLEEP12: 'powers the DAC down',
};

/** One word, and what the chip made of it. */
export interface ChipStep extends ChipWrite {
  /** The word in hexadecimal, such as `0x2100`. */
  hex: string;
  /** What the word does, in a line of text. */
  explanation: string;
}

/** What an AD9837 or AD9833 does with a list of words, and its state after the last. */
export interface ChipReport {
  /** One for each word, in order. */
  steps: ChipStep[];
  /** Likely mistakes of the driver, such as a half-written register, in sentences. */
  warnings: string[];
  /** The frequency control word in the selected register. */
  fcw: number;
  /** The frequency at the pin: aliased if need be, and halved for `half-square`. */
  frequency: Hertz;
  /** The selected phase register, in whole cycles. */
  phase: number;
  /** The shape at the pin. */
  waveform: ChipWaveform;
  /** False while a reset or a sleep bit holds the output still. */
  running: boolean;
}

const frequencyOf = (fcw: number, clock: Hertz): Hertz => fcw * resolution(clock, CHIP.accumulatorBits);

/** What RESET, SLEEP1 or SLEEP12 does to the pin. A square is the top bit of the code, which midscale sets. */
function stopEffect(registers: ChipRegisters, bit: keyof typeof STOPS): string {
  return bit === 'RESET' && registers.has('OPBITEN') ? 'holds the square high' : STOPS[bit];
}

function explainControl(registers: ChipRegisters): string {
  const { stoppedBy, waveform } = registers;
  const bits = (Object.keys(CONTROL) as (keyof typeof CONTROL)[]).filter((bit) => registers.has(bit));
  const sources = `FREQ${Number(registers.has('FSEL'))} and PHASE${Number(registers.has('PSEL'))}`;
  const outcome = stoppedBy
    ? `${stoppedBy} ${stopEffect(registers, stoppedBy)}`
    : `${WAVEFORM_NAMES[waveform]} from ${sources}`;
  return `control (${bits.join(', ') || 'no bits'}): ${outcome}`;
}

function explainWord(word: number, effect: Effect, registers: ChipRegisters, clock: Hertz): string {
  if (effect.kind === 'control') return explainControl(registers);
  const { kind, register } = effect;
  if (kind === 'phase') {
    const phase = registers.phases[register];
    return `PHASE${register} = ${phase}, which is ${Number(((360 * phase) / 2 ** CHIP.phaseBits).toFixed(2))}°`;
  }
  const half = `FREQ${register} ${kind === 'held' || kind === 'low' ? 'low' : 'high'} half = ${formatWord(word & HALF_MASK, HALF_BITS)}`;
  if (kind === 'held') return `${half}, held until the high half comes`;
  const fcw = registers.frequencies[register];
  return `${half}: FCW ${fcw}, which is ${formatQuantity(frequencyOf(fcw, clock), 'Hz', Math.max(6, String(fcw).length + 1))}`;
}

function halfWritten(register: number): string {
  return `FREQ${register} is half-written: with B28 set, its high half must be the very next word, so the low half is lost`;
}

function wordMistakes(
  word: number,
  effect: Effect,
  before: Effect | undefined,
  registers: ChipRegisters,
): string[] {
  const mistakes = before?.kind === 'held' && effect.kind !== 'whole' ? [halfWritten(before.register)] : [];
  if (effect.kind === 'control') {
    const reserved = RESERVED_BITS.filter((bit) => word & (1 << bit)).map((bit) => `D${bit}`);
    if (reserved.length > 0) mistakes.push(`reserved bits are set (${reserved.join(', ')}), and must be 0`);
    if (registers.has('OPBITEN') && registers.has('MODE'))
      mistakes.push('OPBITEN with MODE is reserved: clear MODE for a square');
  } else if (
    (effect.kind === 'low' || effect.kind === 'high') &&
    before?.kind === effect.kind &&
    before.register === effect.register
  ) {
    mistakes.push(
      `it overwrites the same half of FREQ${effect.register}: set B28 to write both halves in turn`,
    );
  }
  return mistakes;
}

function finalMistakes(registers: ChipRegisters, clock: Hertz, chip: ChipName): string[] {
  const { held, stoppedBy, fcw } = registers;
  const selected = `FREQ${Number(registers.has('FSEL'))}`;
  return [
    held && halfWritten(held.register),
    stoppedBy && `${stoppedBy} is left on, which ${stopEffect(registers, stoppedBy)}`,
    stoppedBy === 'SLEEP12' && registers.has('RESET') && 'RESET is left on too',
    fcw === 0 && `the selected register, ${selected}, is 0, so there is no tone`,
    frequencyOf(fcw, clock) > clock / 2 && `${selected} is above clock/2, so the tone aliases`,
    clock > RATED_CLOCKS[chip] &&
      `the clock of ${formatQuantity(clock, 'Hz', 9)} is above the ${formatQuantity(RATED_CLOCKS[chip], 'Hz')} that the ${chip.toUpperCase()} is rated for`,
  ].filter((mistake) => typeof mistake === 'string');
}

/** What each word does, the usual mistakes of a driver, and where the chip ends up. */
export function explainWrites(writes: ChipWrite[], clock: Hertz, chip: ChipName = DEFAULT_CHIP): ChipReport {
  const registers = new ChipRegisters();
  const warnings: string[] = [];
  let before: ChipWrite & { effect?: Effect } = { at: 0, word: 0 };
  const steps = writes.map(({ at, word }, index): ChipStep => {
    const hex = formatWord(word, 16);
    const effect = registers.write(word);
    // A half written again while the chip runs is a driver's way to retune finely, and no mistake.
    const together = before.at === at || registers.has('RESET') || before.effect?.kind === 'held';
    const previous = together ? before.effect : undefined;
    for (const mistake of wordMistakes(word, effect, previous, registers))
      warnings.push(`word ${index + 1} (${hex}): ${mistake}`);
    before = { at, word, effect };
    return { at, word, hex, explanation: explainWord(word, effect, registers, clock) };
  });
  if (warnings.length > MAX_WARNINGS)
    warnings.push(`and ${warnings.splice(MAX_WARNINGS).length} more about single words`);
  const { fcw, waveform } = registers;
  const tuned = frequencyOf(fcw, clock);
  return {
    steps,
    warnings: [...warnings, ...finalMistakes(registers, clock, chip)],
    fcw,
    frequency: Math.min(tuned, clock - tuned) / (waveform === 'half-square' ? 2 : 1),
    phase: registers.phase / 2 ** CHIP.phaseBits,
    waveform,
    running: registers.stoppedBy === undefined,
  };
}

/** A line for each word, which is also a file of words, and last the outcome. */
export function describeSteps({ steps, running, waveform, frequency }: ChipReport): string[] {
  const room = String(steps.at(-1)?.at).length;
  const timed = steps.some(({ at }) => at > 0);
  const lines = steps.map(
    ({ at, hex, explanation }) => `${timed ? `@${String(at).padEnd(room)} ` : ''}${hex}  // ${explanation}`,
  );
  return [
    ...lines,
    `// output: ${running ? `${waveform} at ${formatQuantity(frequency, 'Hz', 9)}` : 'stopped'}`,
  ];
}
