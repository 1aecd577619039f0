// What 1.1.0 added to this entry. The program of 1.0.0, which it imports, runs unchanged on 1.1.0 and uses the rest.
import {
  type Analysis,
  type AnalyzeOptions,
  ad9837Words,
  analyze,
  type CompareOptions,
  type Comparison,
  compare,
  type Design,
  type DesignOptions,
  type DesignReport,
  demodulate,
  design,
  exportTable,
  exportVerilog,
  getSound,
  type ImageOptions,
  type ImageReport,
  type JobInput,
  listSounds,
  type Measurement,
  type MeasureOptions,
  type Message,
  type ModemOptions,
  measure,
  modulate,
  type NcoSettings,
  predictImages,
  render,
  renderBlocks,
  type Sound,
  type Spur,
  simulateAd9837,
  type TakeInput,
  type Tuning,
  type VerilogExport,
  type VerilogOptions,
} from 'phasewheel';
import type { VoiceSettings } from 'phasewheel/audio';
import { nco } from '../1.0.0/library.js';
import { equal, type Fits, near, type ReadsOptional, type Same } from '../checks.js';
import stored from '../take.json' with { type: 'json' };

const clock = 48000;
const job: JobInput = { clock, samples: 8192, nco, events: [{ at: 0, fcw: 603980 }] };
const [tone] = render(job);

// The meter, on samples and on files.
const measureOptions = {
  clock,
  fullScale: 32767,
  points: 4096,
  start: 100,
  length: 4096,
} satisfies MeasureOptions;
const measured = measure([tone], measureOptions);
equal(measured.stretch satisfies { start: number; length: number }, { start: 100, length: 4096 });
near(measured.amplitude, 32767, 5);
const text = ['dac', ...tone].join('\n');
const analyzeOptions = {
  clock,
  fullScale: 32767,
  points: 4096,
  start: 0,
  length: 8192,
  iq: false,
  column: 'dac',
  radix: 'decimal',
  coding: 'twos-complement',
  bits: 16,
  hold: 1,
  raw: undefined,
} satisfies AnalyzeOptions;
const bytes = new Uint8Array(Int16Array.from(tone).buffer);
const analyses: Analysis[] = [
  analyze(text, analyzeOptions),
  analyze(new TextEncoder().encode(text), { clock, column: 1 }),
  analyze({ bytes, name: 'tone.bin', metadata: undefined }, { clock, raw: 's16' }),
];
for (const { frequency } of analyses) near(frequency, 1728, 0.01);

// A DAC that holds each sample weights a frequency f by sinc(f / clock).
const imageOptions = {
  clock,
  frequency: clock / 4,
  output: 'sin',
  filterOrder: 0,
  filterCorner: 0,
} satisfies ImageOptions;
const images: ImageReport = predictImages(imageOptions);
equal(images.images[0].frequency, 0.75 * clock);
near(images.images[0].level, 20 * Math.log10(1 / 3), 0.01);

// Comparison, and takes.
const compareOptions = {
  tolerance: 0,
  align: true,
  column: 'dac',
  expectedColumn: 'dac',
  radix: 'decimal',
  coding: 'twos-complement',
  bits: 16,
  hold: 1,
  raw: undefined,
} satisfies CompareOptions;
const same: Comparison = compare(text, text, compareOptions);
equal([same.equal, same.compared], [true, 8192]);
equal(compare(job, [tone.map((x) => -x)]).causes[0].kind, 'inverted-sign');
equal(
  compare(
    tone,
    Float32Array.from(tone, (x) => x / 32768),
  ).equal,
  true,
);
equal(compare(job, { bytes, name: 'tone.s16' }).equal, true);
const take: TakeInput = {
  kind: 'take',
  version: 1,
  clock: stored.clock,
  samples: stored.samples,
  start: stored.start,
  events: stored.events,
};
equal(
  [...renderBlocks(take)].reduce((sum, [block]) => sum + block.length, 0),
  stored.samples,
);
equal(compare(take, render(take)).equal, true);

// Sounds.
const sounds: Sound[] = listSounds();
equal(getSound(sounds[0].name), sounds[0]);
equal(
  sounds.some(({ name }) => name === getSound(1).name),
  true,
);

// The modem.
const modem = { mode: 'rtty', reverse: true, shape: true, unshift: false } satisfies ModemOptions;
for (const options of [modem, { mode: 'room' } as const]) {
  const [{ text: received, doubtful, found }] = demodulate(render(modulate('PARIS', options)), {
    ...options,
    clock,
  });
  equal([received.trim(), doubtful, typeof (found satisfies Tuning).carrier], ['PARIS', false, 'number']);
}

// Hardware.
const designOptions = {
  sfdr: 40,
  clock,
  resolution: 1,
  frequency: 1000,
  points: 4096,
} satisfies DesignOptions;
near(design(designOptions).frequency, 1000, 1);
const lines = (omitLast: boolean): number =>
  exportTable({ ...nco, storage: 'quarter' }, 'hex', undefined, { omitLast }).match(/^[\da-f]+$/gim)
    ?.length ?? 0;
equal([lines(false), lines(true)], [65, 64]);
for (const chip of ['ad9833', 'ad9837', 'ad9837a', 'ad9837b'] as const)
  equal(simulateAd9837(ad9837Words({ frequency: 250e3, clock: 4e6 }), { chip, clock: 4e6 }).fcw, 2 ** 24);
const verilogOptions = { name: 'dds', pcw: false, acw: false, testbench: true } satisfies VerilogOptions;
const verilog: VerilogExport = exportVerilog({ ...job, samples: 16 }, verilogOptions);
equal(
  [/module dds\b/.test(verilog.module), typeof verilog.testbench, exportVerilog().testbench],
  [true, 'string', null],
);

type Figure = number | null;
type Line = { frequency: number; level: number };
type Reading = Record<'frequency' | 'level' | 'amplitude' | 'sfdr' | 'sinad' | 'snr' | 'thd', Figure> &
  Record<'enob' | 'enobFullScale' | 'noiseFloor', Figure> & {
    status: 'ok' | 'short' | 'silent' | 'two-tone' | 'unsteady';
    method: 'sine fit' | 'spectrum';
    points: number;
    averages: number;
    sfdrIsNoiseFloor: boolean;
    spurs: Spur[];
    harmonics: (Line & { order: number })[];
    tones: (Line & { amplitude: number })[];
    intermodulation: (Line & { order: number; product: string })[];
    warnings: string[];
  };
type Cause =
  'delay' | 'inverted-q' | 'inverted-sign' | 'offset-binary' | 'swapped-iq' | 'truncation' | 'width-shift';
type Voices = Record<'voices' | 'attack' | 'decay' | 'sustain' | 'release' | 'glide', number> &
  Record<'fmRatio' | 'fmDepth' | 'fmDecay' | 'fmSustain', number> & { mono: boolean };

export type Checks = [
  ReadsOptional<MeasureOptions, typeof measureOptions>,
  ReadsOptional<AnalyzeOptions, Omit<typeof analyzeOptions, 'column'>>,
  ReadsOptional<CompareOptions, Omit<typeof compareOptions, 'column' | 'expectedColumn'>>,
  Same<AnalyzeOptions['column'] | CompareOptions['column' | 'expectedColumn'], string | number | undefined>,
  Fits<
    'cf32' | 'cf64' | 'cs16' | 'cs32' | 'cs8' | 'cu8' | 'f32' | 'f64' | 's16' | 's32' | 's8' | 'u8',
    AnalyzeOptions['raw'] & CompareOptions['raw']
  >,
  Fits<'binary' | 'decimal' | 'hex' | 'octal', AnalyzeOptions['radix']>,
  Fits<'offset-binary', AnalyzeOptions['coding']>,
  ReadsOptional<ImageOptions, typeof imageOptions>,
  ReadsOptional<ModemOptions, typeof modem>,
  ReadsOptional<DesignOptions, typeof designOptions>,
  ReadsOptional<VerilogOptions, typeof verilogOptions>,
  Same<Measurement, Reading>,
  Same<
    Analysis,
    Reading &
      Record<'clockSource' | 'column' | 'fullScaleSource' | 'numberFormat', string> & {
        clock: number;
        columns: string[];
        fullScale: number;
        fullScaleKnown: boolean;
        iq: boolean;
        samples: number;
        stretch: { start: number; length: number };
        unit: string | null;
      }
  >,
  Same<
    ImageReport,
    Record<'droop' | 'filterCorner' | 'filterLoss' | 'filterOrder', number> & {
      images: (Line & { filtered: number })[];
    }
  >,
  Same<
    Comparison,
    Record<'actualLength' | 'expectedLength' | 'channels' | 'compared', number> &
      Record<'count' | 'delay' | 'largestError' | 'tolerance', number> & {
        bits: Figure;
        causes: { kind: Cause; message: string }[];
        equal: boolean;
        first: { index: number; channel: number; expected: Figure; actual: Figure } | null;
        read: { expected: string; actual: string };
        warnings: string[];
      }
  >,
  Same<
    TakeInput,
    {
      kind: 'take';
      version: number;
      clock: number;
      samples: number;
      start: object;
      events: readonly object[];
    }
  >,
  Same<Sound, { name: string; description: string; level: number; nco: NcoSettings; voices: VoiceSettings }>,
  Fits<Voices, VoiceSettings>,
  Fits<Sound['voices'][keyof Voices & `fm${string}`], number>,
  Same<
    Tuning,
    { baud: number; carrier: number; channel: number; reverse?: boolean; shift?: number; wpm?: number }
  >,
  Same<
    Message,
    {
      at: number;
      bytes: Uint8Array;
      text: string;
      status: 'intact' | 'damaged' | 'cut' | 'unchecked';
      doubtful: boolean;
      found: Tuning;
    }
  >,
  Same<
    Design,
    Record<'multipliers' | 'points' | 'resolution' | 'sfdr' | 'sinad', number> &
      Record<'tableBits' | 'worstFcw' | 'worstPcw', number> & {
        nco: Pick<
          NcoSettings,
          'accumulatorBits' | 'phaseBits' | 'amplitudeBits' | 'storage' | 'dither' | 'correction'
        >;
        provedFloor: Figure;
        sfdrIsNoiseFloor: boolean;
        technique: 'plain' | 'dither' | 'feedforward' | 'feedforward2';
      }
  >,
  Same<DesignReport, { designs: Design[]; outOfReach: Design[]; frequency: Figure }>,
  Same<VerilogExport, { module: string; testbench: string | null; latency: number; warnings: string[] }>,
];
