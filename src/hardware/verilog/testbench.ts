import type { Job } from '../../core/job.ts';
import { encodeVectorLines, vectorSlots } from '../vector-export.ts';
import { componentsOf, type ModuleInterface } from './module.ts';

/** A bench that feeds the job's words to the module, with gaps, and checks every result and its timing. */
export function buildTestbench(
  job: Job,
  { name, pcw, acw, output }: ModuleInterface,
  latency: number,
): string {
  const { width, slots } = vectorSlots(job);
  const [reset, fcwSlot, pcwSlot, acwSlot, ...results] = slots;
  const words = [fcwSlot, ...(pcw ? [pcwSlot] : []), ...(acw ? [acwSlot] : [])];
  const outputs = componentsOf(output).map((component, k) => ({ port: `${component}_out`, ...results[k] }));
  const connections = [
    ...['clk', 'rst', 'en'].map((port) => `.${port}(${port})`),
    `.sync(words${reset.range})`,
    ...words.map(({ name, range }) => `.${name}(words${range})`),
    ...outputs.map(({ port }) => `.${port}(${port})`),
    '.valid(valid)',
  ];
  const checks = outputs.map(
    ({ port, range }) => `
        if (${port} !== expected${range})
          $fatal(1, "FAIL: sample %0d has ${port} = %0d, not %0d", checked, ${port}, $signed(expected${range}));`,
  );
  let sample = 0;
  const vectors = Array.from(encodeVectorLines(job), (lines) =>
    lines.replace(/.+/g, (line) => `    vectors[${sample++}] = ${width}'h${line};`),
  );
  // Gaps in `en` of one clock and of seven come every 13 and every 61 clocks, so they shift against each other.
  return `// A self-checking bench for ${name}, made by Phasewheel. It prints PASS, or stops at the first wrong sample.
// With Icarus Verilog, give both files to iverilog and run the result with vvp.

/* verilator lint_off DECLFILENAME */
module ${name}_tb;
  localparam SAMPLES = ${job.samples}, LATENCY = ${latency};

  // One sample's words and result: ${slots.map((slot) => slot.name).join(', ')}.
  reg [${width - 1}:0] vectors [0:SAMPLES-1];
  reg [${width - 1}:0] words = 0, expected;
  reg clk = 0, rst = 1, en = 0;
  reg [LATENCY:1] due = 0;
  integer clocks = 0, sent = 0, checked = 0;
  wire signed [${job.nco.amplitudeBits - 1}:0] ${outputs.map(({ port }) => port).join(', ')};
  wire valid;

  ${name} under_test (
    ${connections.join(',\n    ')}
  );

  always #5 clk = !clk;

  // Inputs change on the falling edge. In the gaps of en they hold nonsense, which the module must ignore.
  always @(negedge clk) begin
    clocks <= clocks + 1;
    rst <= clocks < 2;
    if (clocks >= 2 && clocks % 13 != 5 && clocks % 61 < 54 && sent < SAMPLES) begin
      en <= 1;
      words <= vectors[sent];
      sent <= sent + 1;
    end else begin
      en <= 0;
      words <= ~words;
    end
  end

  always @(posedge clk)
    if (!rst) begin
      due <= {due[LATENCY-1:1], en};
      if (valid !== due[LATENCY]) $fatal(1, "FAIL: valid is %b at the wrong time, near sample %0d", valid, checked);
      if (valid) begin
        expected = vectors[checked];${checks.join('')}
        checked = checked + 1;
        if (checked == SAMPLES) begin
          $display("PASS: %0d samples", checked);
          $finish;
        end
      end
    end

  initial begin
${vectors.join('')}  end
endmodule
`;
}
