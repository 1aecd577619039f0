import { InputError, isRecord } from '../../base/errors.ts';
import { customField, resolveFields, switchField } from '../../base/fields.ts';
import type { ControlEvent } from '../../core/control-words.ts';
import { checkJob, type Job, type JobInput } from '../../core/job.ts';
import { buildDatapath } from '../../core/waveform-table.ts';
import { UNITY_ACW } from '../../core/words.ts';
import { buildHeader } from './header.ts';
import { identifierProblem } from './identifier.ts';
import { buildModule, type ModuleInterface } from './module.ts';
import { buildTestbench } from './testbench.ts';

/** Each sample is a line of the bench's source, which is built as one string. */
const MAX_BENCH_SAMPLES = 2 ** 20;
const DEFAULT_BENCH_SAMPLES = 4096;
/** 0.618 of unity: a gain with no pattern in its bits, so that the products need rounding. */
const BENCH_ACW = 40_503;

export const VERILOG_FIELDS = {
  name: customField({
    label: 'Module name',
    help: 'name of the module',
    default: 'phasewheel_nco',
    problem: identifierProblem,
  }),
  pcw: switchField({ label: 'PCW port', help: 'the phase offset input and its adder', default: true }),
  acw: switchField({ label: 'ACW port', help: 'the amplitude input and its multiplier', default: true }),
  testbench: switchField({
    label: 'Testbench',
    help: "also write a self-checking bench with the job's vectors",
    default: false,
  }),
};

/** What `exportVerilog` builds. */
export interface VerilogOptions {
  /** The module's name. The default is `phasewheel_nco`. */
  name?: string;
  /** False leaves out the port for the phase control word, and its adder. */
  pcw?: boolean;
  /** False leaves out the port for the amplitude control word, and its multiplier. */
  acw?: boolean;
  /** True also gives a testbench that checks the module against the job's samples. */
  testbench?: boolean;
}

/** The files that `exportVerilog` gives. */
export interface VerilogExport {
  /** The text of the module's file. */
  module: string;
  /** The text of the bench's file, if one was asked for. */
  testbench: string | null;
  /** Clock cycles from a sample's words, taken while `en` is high, to its result, marked by `valid`. */
  latency: number;
  /** What the module or the bench leaves out of the job, in sentences. */
  warnings: string[];
}

/** For settings that come with no words: two tones, and a change at each other port. Irrational turns fill every bit. */
function defaultEvents({ nco, samples }: Job, { pcw, acw }: ModuleInterface): ControlEvent[] {
  const word = (turns: number): number => Math.floor((turns % 1) * 2 ** nco.accumulatorBits);
  const steps = [
    { fcw: Math.max(1, word(Math.PI)) },
    pcw ? { pcw: word(Math.SQRT2) } : {},
    { fcw: word(Math.E) },
    acw ? { acw: BENCH_ACW } : {},
    { reset: true },
  ];
  return steps.map((words, k) => ({ at: Math.floor((k * samples) / steps.length), ...words }));
}

/** What the job writes to ports that are left out. */
function missingPorts({ events, samples }: Job, ports: ModuleInterface): string[] {
  return (['pcw', 'acw'] as const).flatMap((port) => {
    const idle = port === 'pcw' ? 0 : UNITY_ACW;
    const event = ports[port] ? undefined : events.find((each) => (each[port] ?? idle) !== idle);
    return event && event.at < samples
      ? `the job writes the ${port.toUpperCase()} at sample ${event.at}, but the ${port} port is left out`
      : [];
  });
}

/** As `exportVerilog`. `typed` are the arguments of the command that asked, for the header. */
export function generateVerilog(
  input: Partial<JobInput>,
  options: VerilogOptions,
  typed?: string[],
): VerilogExport {
  const { testbench, ...chosen } = resolveFields('options', VERILOG_FIELDS, options);
  const job = checkJob(
    isRecord(input) ? { ...input, samples: input.samples ?? DEFAULT_BENCH_SAMPLES } : input,
  );
  const ports = { ...chosen, output: job.output };
  const datapath = buildDatapath(job.nco);
  if (datapath.table.bands > 1) {
    throw new InputError(
      `bandLimit cannot be built: band limiting switches between ${datapath.table.bands} tables as the frequency ` +
        'changes, and the module holds one. Turn it off, or give the harmonics that you want as the waveform',
    );
  }
  const warnings = missingPorts(job, ports);
  if (testbench && warnings.length > 0) throw new InputError(`the bench could not pass: ${warnings[0]}`);
  const samples = Math.min(job.samples, MAX_BENCH_SAMPLES);
  if (testbench && samples < job.samples)
    warnings.push(`the bench checks only the first ${samples} of the job's ${job.samples} samples`);

  const { lines, latency } = buildModule(datapath, ports);
  const module = [
    ...buildHeader(job, ports, latency, typed),
    '',
    '`default_nettype none',
    '/* verilator lint_off DECLFILENAME */',
    lines.join('\n'),
    '`default_nettype wire\n',
  ].join('\n');
  const events = input.events ? job.events : defaultEvents({ ...job, samples }, ports);
  return {
    module,
    testbench: testbench ? buildTestbench({ ...job, samples, events }, ports, latency) : null,
    latency,
    warnings,
  };
}

/**
 * A Verilog-2005 module that gives the same bits as `render`, for a job's `nco` and `output`. Only the bench
 * uses the job's events and samples.
 *
 * @example
 * const { module, latency } = exportVerilog({ nco: { storage: 'quarter' }, output: 'iq' }, { acw: false });
 */
export function exportVerilog(job: Partial<JobInput> = {}, options: VerilogOptions = {}): VerilogExport {
  return generateVerilog(job, options);
}
