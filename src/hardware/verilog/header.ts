import type { Job } from '../../core/job.ts';
import { NCO_FIELDS } from '../../core/settings.ts';
import { ACW_BITS } from '../../core/words.ts';
import { waveformName } from '../vector-export.ts';
import { componentsOf, type ModuleInterface } from './module.ts';

/** One argument as a shell takes it, in printable ASCII, so that nothing in it can end a comment. */
function shellWord(argument: string): string {
  if (/^[\w%+,./:=@-]+$/.test(argument)) return argument;
  if (/^[ -~]*$/.test(argument)) return `'${argument.replaceAll("'", "'\\''")}'`;
  const escaped = Array.from(new TextEncoder().encode(argument), (byte) => {
    const character = String.fromCharCode(byte);
    return /[^ -~]|['\\]/.test(character) ? `\\x${byte.toString(16).padStart(2, '0')}` : character;
  });
  return `$'${escaped.join('')}'`;
}

/** The arguments that give this module. A custom waveform fits in no flag, so it needs its job file. */
function equivalentArguments({ nco }: Job, { name, pcw, acw, output }: ModuleInterface): string[] {
  const settings = Object.entries(nco).flatMap(([key, value]) => {
    const { symbol, default: initial } = NCO_FIELDS[key as keyof typeof nco];
    const flag = symbol ? `-${symbol}` : `--${key.replace(/[A-Z]/g, '-$&').toLowerCase()}`;
    if (value === initial && !symbol) return [];
    return value === true ? [flag] : [flag, String(value)];
  });
  return [
    'verilog',
    ...(typeof nco.waveform === 'string' ? settings : ['job.json']),
    ...['--output', output, '--name', name],
    ...(pcw ? [] : ['--no-pcw']),
    ...(acw ? [] : ['--no-acw']),
    ...['-o', `${name}.v`],
  ];
}

/** The comment at the top of the file. `typed` are the command's arguments, if a command asked for it. */
export function buildHeader(job: Job, ports: ModuleInterface, latency: number, typed?: string[]): string[] {
  const { accumulatorBits, amplitudeBits } = job.nco;
  const settings = Object.entries({ ...job.nco, waveform: waveformName(job.nco), output: ports.output }).map(
    ([key, value]) => {
      const symbol = NCO_FIELDS[key as keyof Job['nco']]?.symbol;
      return [key, `${value}${symbol ? ` (${symbol})` : ''}`];
    },
  );
  const pins = [
    ['rst', 'synchronous: back to the power-up state, seed included; samples on their way are dropped'],
    ['en', "takes one sample's words; while it is low, the words and sync are ignored"],
    ['sync', 'clears the accumulator and the error feedback before this sample'],
    ['fcw', `frequency / sample rate x 2^${accumulatorBits}; it first shows in the next sample`],
    ports.pcw && ['pcw', `phase offset in turns x 2^${accumulatorBits}`],
    ports.acw && ['acw', `amplitude, ${ACW_BITS} bits: 65536 is unity, and anything more counts as that`],
    ...componentsOf(ports.output)
      .reverse()
      .map((component) => [
        `${component}_out`,
        `${amplitudeBits} bits, signed; it holds until the next result`,
      ]),
    ['valid', 'high for one clock with each result'],
  ].filter((pin) => pin !== false);
  const table = (rows: string[][]): string[] => rows.map(([key, text]) => `  ${key.padEnd(17)}${text}`);
  return [
    `Module ${ports.name}: a numerically controlled oscillator that gives the same bits as Phasewheel.`,
    '',
    `Command: phasewheel ${(typed ?? equivalentArguments(job, ports)).map(shellWord).join(' ')}`,
    `Latency: ${latency} clocks from en to valid, whether or not en stays high.`,
    '',
    'Settings:',
    ...table(settings),
    '',
    'Ports, all on the rising edge of clk:',
    ...table(pins),
  ].map((line) => `// ${line}`.trimEnd());
}
