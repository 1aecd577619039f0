// The size and speed of the generated Verilog on an iCE40 HX8K, from yosys and nextpnr.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { exportVerilog, type NcoSettings, type Output, type VerilogOptions } from '../../src/index.ts';

const PLACEMENT_SEEDS = [1, 2, 3];

interface Case extends VerilogOptions {
  nco?: Partial<NcoSettings>;
  output?: Output;
}

/** Each is N = 32, B = 12, L = 16 with a quarter table, a sine output and no PCW or ACW, but for what it says. */
const CASES: Record<string, Case> = {
  plain: {},
  'full table': { nco: { storage: 'full' } },
  'I and Q': { output: 'iq' },
  PCW: { pcw: true },
  'PCW and ACW': { pcw: true, acw: true },
  'uniform dither': { nco: { dither: 'uniform' } },
  feedback2: { nco: { correction: 'feedback2' } },
  'feedforward, B = 10': { nco: { phaseBits: 10, correction: 'feedforward' } },
  'feedforward2, B = 7': { nco: { phaseBits: 7, correction: 'feedforward2' } },
};

function build(folder: string, { nco, output, ...ports }: Case): (number | string)[] {
  const run = (tool: string, ...args: string[]): unknown =>
    execFileSync(tool, args, { cwd: folder, stdio: 'pipe' });
  const read = (name: string): string => readFileSync(join(folder, name), 'utf8');
  const job = { nco: { storage: 'quarter' as const, ...nco }, output };
  const { module, latency } = exportVerilog(job, { pcw: false, acw: false, ...ports });
  writeFileSync(join(folder, 'nco.v'), module);
  run('yosys', '-q', '-p', 'synth_ice40 -json nco.json; tee -q -o cells.json stat -json', 'nco.v');
  const cells: Record<string, number> = JSON.parse(read('cells.json')).design.num_cells_by_type;
  const placements = PLACEMENT_SEEDS.map((seed) => {
    run(
      'nextpnr-ice40',
      ...`--hx8k --package ct256 --json nco.json --report placed.json --seed ${seed}`.split(' '),
    );
    const { fmax, utilization } = JSON.parse(read('placed.json'));
    const [{ achieved }] = Object.values<{ achieved: number }>(fmax);
    return { achieved, used: utilization.ICESTORM_LC.used as number };
  }).sort((a, b) => a.achieved - b.achieved);
  const { achieved, used } = placements[placements.length >> 1];
  return [cells.SB_LUT4, used, cells.SB_RAM40_4K ?? 0, achieved.toFixed(0), latency];
}

const printRow = (cells: (number | string)[]): void => console.log(`| ${cells.join(' | ')} |`);

const folder = mkdtempSync(join(tmpdir(), 'phasewheel-fpga-'));
try {
  const heading = ['Design', 'LUT4s', 'Logic cells', 'RAMs', 'Fmax, MHz', 'Latency'];
  printRow(heading);
  printRow(heading.map(() => '---'));
  for (const [name, settings] of Object.entries(CASES)) printRow([name, ...build(folder, settings)]);
} finally {
  rmSync(folder, { recursive: true });
}
