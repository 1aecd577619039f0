import {
  ad9837Words,
  type ChipReport,
  type ControlEvent,
  type ControlWords,
  calculateFcw,
  type Design,
  type DesignOptions,
  type DesignReport,
  demodulate,
  design,
  exportTable,
  exportVectors,
  type FcwOptions,
  type FcwReport,
  fcwToFrequency,
  frequencyToFcw,
  InputError,
  type Job,
  type JobInput,
  type Measurement,
  type MeasureOptions,
  type Message,
  type ModemOptions,
  type ModulateOptions,
  measure,
  modulate,
  type NcoSettings,
  type Output,
  type PredictOptions,
  parseJob,
  predictSpurs,
  render,
  renderBlocks,
  type Spur,
  type SweepOptions,
  simulateAd9837,
  sweep,
  turnsToPcw,
  type Waveform,
} from 'phasewheel';
import { equal, type Fits, near, type Reads, type ReadsOptional, type Same } from '../checks.js';

const clock = 48000;
export const nco = {
  accumulatorBits: 24,
  phaseBits: 8,
  amplitudeBits: 16,
  storage: 'full',
  dither: 'none',
  ditherAmount: 1,
  seed: 1,
  correction: 'none',
  waveform: 'sine' as Waveform,
  bandLimit: false,
} satisfies NcoSettings;

// Words.
const fcw: number = frequencyToFcw(1728, clock, 24);
equal(fcw, Math.round((1728 / clock) * 2 ** 24));
equal(fcwToFrequency(2 ** 22, clock, 24) satisfies number, clock / 4);
equal(turnsToPcw(0.25, 24) satisfies number, 2 ** 22);

// Jobs.
const words = { fcw: 2 ** 22, pcw: 0, acw: 65536, reset: true } satisfies ControlWords;
const event = { at: 0, ...words } satisfies ControlEvent;
const input = { version: 1, clock, samples: 4, nco, output: 'sin', events: [event] } satisfies JobInput;
const job: Job = { version: 1, clock, samples: 4, nco, output: 'sin', events: [event] };
const QUARTERS = [0, 32767, 0, -32767];
const channels: Int32Array[] = render(input);
equal([...channels[0]], QUARTERS);
const blocks: Iterable<Int32Array[]> = renderBlocks(job);
equal(
  [...blocks].flatMap(([block]) => [...block]),
  QUARTERS,
);
for (const file of [JSON.stringify(job), new TextEncoder().encode(JSON.stringify(job))])
  equal([...render(parseJob(file) satisfies Job)[0]], QUARTERS);
equal(
  (['sin', 'cos', 'iq'] satisfies Output[]).map((output) =>
    render({ samples: 1, output }).map(([first]) => first),
  ),
  [[0], [32767], [32767, 0]],
);

const waveforms: Waveform[] = [
  'sine',
  'triangle',
  'saw',
  'square',
  { harmonics: [1, 0.5] },
  { cycle: [0, 1, 0, -1] },
];
const choices: Partial<NcoSettings>[] = [
  ...waveforms.map((waveform) => ({ waveform, bandLimit: true })),
  { storage: 'quarter' },
  ...(['uniform', 'triangular'] as const).map((dither) => ({ dither })),
  ...(['feedforward', 'feedforward2', 'feedback', 'feedback2'] as const).map((correction) => ({
    correction,
  })),
];
const tone = (settings: Partial<NcoSettings>): Int32Array[] =>
  render({ samples: 16384, nco: { ...nco, ...settings }, events: [{ at: 0, fcw }] });
for (const choice of choices) near(measure(tone(choice), { clock }).frequency, 1728, 0.1);

class OwnError extends InputError {}
equal(new OwnError('own', { cause: 1 }).message, 'own');
let refusal: unknown;
try {
  render({ samples: -1 });
} catch (error) {
  refusal = error;
}
equal(refusal instanceof InputError && refusal.name, 'InputError');

// The meter and the prediction. Truncation to B bits leaves spurs near −6.02 B dBc.
const measureOptions = { clock, fullScale: 32767, points: 16384 } satisfies MeasureOptions;
const measured: Measurement = measure(tone({}), measureOptions);
near(measured.sfdr, 6.02 * 8, 0.3);
near(measured.level, 0, 0.01);
const predictOptions = {
  clock,
  accumulatorBits: 24,
  phaseBits: 8,
  fcw,
  output: 'sin',
  count: 2,
} satisfies PredictOptions;
const spurs: Spur[] = predictSpurs(predictOptions);
near(spurs[0].level, -6.02 * 8, 0.3);

// The modem and sweeps.
const modem = {
  mode: 'fsk',
  carrier: 1500,
  shift: 200,
  baud: 100,
  hop: true,
  channelCount: 2,
  dwell: 0.1,
  seed: 1,
  channels: [1500, 2500],
} satisfies ModemOptions;
const modulateOptions = { ...modem, clock: 16000, nco, output: 'sin', acw: 30000 } satisfies ModulateOptions;
const messages: Message[] = demodulate(render(modulate('HI', modulateOptions) satisfies Job)[0], {
  ...modem,
  clock: 16000,
});
equal(
  messages.map(({ text, bytes, status }) => [text, [...bytes], status]),
  [['HI', [72, 73], 'intact']],
);
for (const mode of [
  'fsk',
  '4fsk',
  '8fsk',
  'bpsk',
  'qpsk',
  '8psk',
  'ook',
  '4ask',
  '16qam',
  'bell103',
  'bell202',
  'rtty',
  'morse',
] as const) {
  const [samples] = render(modulate('PARIS', { mode }));
  equal([mode, demodulate(samples, { mode, clock })[0]?.text.trim()], [mode, 'PARIS']);
}
const sweepOptions = {
  from: 100,
  to: 1000,
  seconds: 0.5,
  log: true,
  step: 8,
  clock,
  nco,
  output: 'sin',
  acw: 30000,
} satisfies SweepOptions;
equal((sweep(sweepOptions) satisfies Job).samples, clock / 2);

// Hardware.
const fcwOptions = {
  clock,
  frequency: 1728,
  fcw: undefined,
  resolution: undefined,
  accumulatorBits: 24,
  phaseBits: 8,
  amplitudeBits: 16,
  truncate: true,
} satisfies FcwOptions;
const report: FcwReport = calculateFcw(fcwOptions);
equal([report.fcw, report.tableBits], [Math.floor((1728 / clock) * 2 ** 24), 256 * 16]);
equal(calculateFcw({ clock, fcw: 2 ** 22, accumulatorBits: 24 }).frequency, clock / 4);
equal(calculateFcw({ clock, resolution: 1 }).accumulatorBits, 16);
const designOptions = {
  sfdr: 40,
  clock,
  resolution: 1,
  storage: 'quarter',
  points: 4096,
} satisfies DesignOptions;
const designs: Design[] = (design(designOptions) satisfies DesignReport).designs;
equal([designs[0].sfdr >= 40, designs[0].nco.accumulatorBits], [true, 16]);
const spi: number[] = ad9837Words({ frequency: 1e6, clock: 16e6, phase: 0.25, waveform: 'sine' });
const chip: ChipReport & { codes: Int32Array } = simulateAd9837(spi, { clock: 16e6, samples: 8 });
equal([chip.fcw, chip.frequency, chip.running, chip.codes.length], [2 ** 24, 1e6, true, 8]);
for (const waveform of ['triangle', 'square', 'half-square'] as const) {
  const text = ad9837Words({ frequency: 1000, waveform })
    .map((word) => `0x${word.toString(16).padStart(4, '0')}`)
    .join(' ');
  equal(simulateAd9837(text).waveform, waveform);
}
for (const format of ['hex', 'coe', 'mif', 'h'] as const)
  equal(/7fff|32767/i.test(exportTable(nco, format, 'rom')), true);
equal(/7fff/i.test(exportVectors(input) satisfies string), true);

type Figure = number | null;

// Measurement, Message, Design and DesignReport have gained fields since, so they can be read but not written out.
export type Checks = [
  Reads<NcoSettings, Omit<typeof nco, 'waveform'>>,
  Fits<NcoSettings['waveform'], Waveform>,
  Fits<Waveform, string | { harmonics: readonly number[] } | { cycle: readonly number[] }>,
  Fits<Output, string>,
  ReadsOptional<ControlWords, typeof words>,
  Fits<ControlEvent, ControlWords & { at: number }>,
  ReadsOptional<JobInput, typeof input>,
  Fits<
    Job,
    {
      version: number;
      clock: number;
      samples: number;
      nco: NcoSettings;
      output: Output;
      events: ControlEvent[];
    }
  >,
  ReadsOptional<MeasureOptions, typeof measureOptions>,
  ReadsOptional<PredictOptions, typeof predictOptions>,
  ReadsOptional<ModemOptions, typeof modem>,
  ReadsOptional<ModulateOptions, typeof modulateOptions>,
  ReadsOptional<SweepOptions, typeof sweepOptions>,
  ReadsOptional<
    FcwOptions,
    Omit<typeof fcwOptions, 'fcw' | 'resolution'> & { fcw: number; resolution: number }
  >,
  ReadsOptional<DesignOptions, typeof designOptions>,
  Same<Spur, { frequency: number; level: number }>,
  Fits<
    Measurement,
    Record<'frequency' | 'level' | 'sfdr' | 'sinad' | 'snr' | 'thd' | 'enob' | 'noiseFloor', Figure> & {
      status: string;
      points: number;
      averages: number;
      sfdrIsNoiseFloor: boolean;
      spurs: Spur[];
      warnings: string[];
    }
  >,
  Fits<
    Message,
    { at: number; bytes: Uint8Array; text: string; status: 'intact' | 'damaged' | 'cut' | 'unchecked' }
  >,
  Same<
    FcwReport,
    Record<'error' | 'fcw' | 'frequency' | 'period' | 'periodSeconds', Figure> &
      Record<
        'accumulatorBits' | 'amplitudeBits' | 'phaseBits' | 'clock' | 'highestFrequency' | 'resolution',
        number
      > &
      Record<'quarterTableBits' | 'tableBits' | 'untruncatedTableBits', number> & { hex: string | null }
  >,
  Fits<
    Design,
    Record<'multipliers' | 'points' | 'resolution' | 'sfdr' | 'sinad' | 'tableBits' | 'worstFcw', number> & {
      nco: Pick<
        NcoSettings,
        'accumulatorBits' | 'phaseBits' | 'amplitudeBits' | 'storage' | 'dither' | 'correction'
      >;
      sfdrIsNoiseFloor: boolean;
      technique: string;
    }
  >,
  Fits<DesignReport, { designs: Design[]; outOfReach: Design[] }>,
  Same<
    ChipReport,
    {
      fcw: number;
      frequency: number;
      phase: number;
      running: boolean;
      warnings: string[];
      waveform: 'sine' | 'triangle' | 'square' | 'half-square';
      steps: { at: number; word: number; hex: string; explanation: string }[];
    }
  >,
];
