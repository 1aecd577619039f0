// What the text says and what is refused. tests/interop simulates, lints and synthesizes it.
import { expect, test } from 'vitest';
import { exportTable, exportVerilog } from '../../../src/index.ts';

const portsOf = ({ module }) =>
  Array.from(module.matchAll(/^ {2}(?:in|out)put (.*?),?$/gm), ([, port]) => port.trim());
const logicOf = ({ module }) => module.replace(/\/\/.*|\/\*.*/g, '');

test('the ports are those of the manual, and those left out take their logic along', () => {
  const nco = { accumulatorBits: 24, phaseBits: 6, amplitudeBits: 12 };
  expect(portsOf(exportVerilog({ nco, output: 'iq' }))).toEqual([
    ...['clk', 'rst', 'en', 'sync'].map((name) => `wire ${name}`),
    'wire [23:0] fcw',
    'wire [23:0] pcw',
    'wire [16:0] acw',
    'reg  signed [11:0] sin_out',
    'reg  signed [11:0] cos_out',
    'wire valid',
  ]);
  expect(logicOf(exportVerilog({ nco, output: 'cos' }, { pcw: false, acw: false }))).not.toMatch(
    /pcw|acw|sin_out|random|\*/,
  );
});

test('dither and correction cost nothing where no bit is dropped', () => {
  const nco = { accumulatorBits: 6, phaseBits: 6 };
  expect(logicOf(exportVerilog({ nco: { ...nco, dither: 'triangular', correction: 'feedforward2' } }))).toBe(
    logicOf(exportVerilog({ nco })),
  );
});

test.each([
  [{ nco: { waveform: 'saw', bandLimit: true } }, {}, /bandLimit cannot be built: .*tables/],
  [{ nco: { waveform: 'saw', storage: 'quarter' } }, {}, /quarter-wave symmetry/],
  [{}, { name: '2nco' }, /Verilog identifier/],
  [{}, { name: 'a;b' }, /Verilog identifier/],
  [{}, { name: 'logic' }, /reserved word/],
  [{}, { name: 'acc' }, /signal inside/],
  [{}, { pwc: false }, /unknown key "pwc"/],
  [{ events: [{ at: 9, pcw: 1 }] }, { pcw: false, testbench: true }, /writes the PCW at sample 9/],
  [null, {}, /the job/],
])('%j with %j is refused', (job, options, reason) => {
  expect(() => exportVerilog(job, options)).toThrow(reason);
});

test('a job that needs a missing port draws a warning', () => {
  const events = [{ at: 0, pcw: 0, acw: 100 }];
  expect(exportVerilog({ events }, { pcw: false, acw: false }).warnings).toEqual([
    expect.stringMatching(/ACW at sample 0/),
  ]);
});

test("a quarter table's last entry can be left out", () => {
  const nco = { phaseBits: 4, amplitudeBits: 8, storage: 'quarter' };
  // 127 · sin of 22.5°, 45° and 67.5° is 48.6, 89.8 and 117.3.
  expect(exportTable(nco, 'hex', undefined, { omitLast: true })).toBe('00\n31\n5A\n75\n');
  expect(exportTable(nco, 'h', 'rom', { omitLast: true })).toMatch(/ROM_LENGTH 4\n#define ROM_LAST \(127\)/);
  expect(exportTable({ ...nco, phaseBits: 2 }, 'mif', undefined, { omitLast: true })).toMatch(
    /DEPTH=1;.* 0 : 00;/s,
  );
  expect(() => exportTable({}, 'hex', undefined, { omitLast: true })).toThrow(/storage "quarter"/);
});
