// Nco against liquid-dsp's nco_crcf, as a Markdown table. It needs gcc and Debian's libliquid-dev.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { measure, type NcoSettings } from '../../src/index.ts';
import { printTable } from '../table.ts';

const ROUNDS = 5;
/** Enough for V8 to have optimized its side long before the last. */
const RUNS = 2000;
const SAMPLES = 4096;
const TONE_SAMPLES = 65_536;
const WORKS = ['mix', 'steer'] as const;
const GOALS = { mix: 2.5, steer: 0.7 };

interface Row {
  label: string;
  /** Left out for liquid-dsp. */
  settings?: Partial<NcoSettings>;
  hasGoals?: boolean;
}

const ROWS: Row[] = [
  { label: 'liquid-dsp' },
  { label: 'default settings', settings: {}, hasGoals: true },
  { label: 'N = 48, B = 16, L = 32', settings: { accumulatorBits: 48, phaseBits: 16, amplitudeBits: 32 } },
  { label: 'uniform dither', settings: { dither: 'uniform' } },
  { label: 'L = 24, feedforward', settings: { amplitudeBits: 24, correction: 'feedforward' } },
];

const beside = (name: string): string => fileURLToPath(new URL(name, import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'phasewheel-'));
const liquid = join(scratch, 'liquid');

/** Runs a row's program in a process of its own. */
function run({ settings }: Row, work: string, samples: number): Buffer {
  const common = [work, String(samples), String(RUNS)];
  if (!settings) return execFileSync(liquid, common);
  const script = [...process.execArgv, beside('phasewheel.ts')];
  return execFileSync(process.execPath, [...script, ...common, JSON.stringify(settings)]);
}

function sfdrOf(row: Row): string {
  const iq = new Float32Array(Uint8Array.from(run(row, 'tone', TONE_SAMPLES)).buffer);
  const channels = [0, 1].map((part) => iq.filter((_, k) => k % 2 === part));
  return measure(channels, { clock: 48_000 }).sfdr?.toFixed(1) ?? '';
}

function compile(): void {
  try {
    execFileSync('gcc', ['-O2', beside('liquid.c'), '-o', liquid, '-lliquid', '-lm']);
  } catch (cause) {
    throw new Error('This benchmark needs gcc and liquid-dsp: apt-get install gcc libliquid-dev', { cause });
  }
}

try {
  compile();
  const best = ROWS.map(() => ({ mix: Infinity, steer: Infinity }));
  for (let round = 0; round < ROUNDS; round++)
    for (const work of WORKS)
      for (const [k, row] of ROWS.entries())
        best[k][work] = Math.min(best[k][work], Number(run(row, work, SAMPLES).toString()));

  const lines = ROWS.map((row, k) => {
    const figures = WORKS.flatMap((work) => {
      const ratio = best[0][work] / best[k][work];
      const goal = row.hasGoals ? ` (goal ${GOALS[work]}×${ratio < GOALS[work] ? ', missed' : ''})` : '';
      return [best[k][work].toFixed(2), row.settings ? `${ratio.toPrecision(2)}×${goal}` : ''];
    });
    return [row.label, ...figures, sfdrOf(row)];
  });
  const machine = `Node ${process.versions.node} on ${cpus().length} cores of an ${cpus()[0].model}`;
  console.log(`${machine}; the quickest of ${ROUNDS * RUNS} runs of ${SAMPLES} samples.\n`);
  printTable([['NCO', 'Mix, ns', 'Speed', 'Steer, ns', 'Speed', 'SFDR, dB'], ...lines]);
} finally {
  rmSync(scratch, { recursive: true });
}
