import { modelRender } from './model.ts';
import { tool } from './tools.ts';

const hex = (value) => value.toString(16);

/**
 * Simulates a module under a bench of its own, clock by clock, and returns what was seen after each edge.
 * Each clock is `{ rst, en, sync, fcw, pcw, acw }`.
 */
export function simulate({ folder, write }, sources, { nco, output }, { pcw = true, acw = true }, clocks) {
  const outputs = output === 'iq' ? ['cos_out', 'sin_out'] : [`${output}_out`];
  const inputs = ['rst', 'en', 'sync', 'fcw', ...(pcw ? ['pcw'] : []), ...(acw ? ['acw'] : [])];
  const steps = clocks.map(
    (clock) => `${inputs.map((name) => `${name} = 'h${hex(Number(clock[name]))};`).join(' ')} tick;`,
  );
  write(
    'driver.v',
    `module driver;
      reg clk = 0, rst, en, sync;
      reg [${nco.accumulatorBits - 1}:0] fcw, pcw;
      reg [16:0] acw;
      wire signed [${nco.amplitudeBits - 1}:0] ${outputs};
      wire valid;
      phasewheel_nco nco(${['clk', ...inputs, ...outputs, 'valid'].map((port) => `.${port}(${port})`)});
      task tick; begin #1 clk = 1; #1 clk = 0; $display("%b${outputs.map(() => ' %0d').join('')}", valid, ${outputs}); end endtask
      initial begin ${steps.join('\n')} end
    endmodule`,
  );
  tool('iverilog', ['-g2005', '-s', 'driver', '-o', 'driver', ...sources, 'driver.v'], { cwd: folder });
  return tool('vvp', '-n driver', { cwd: folder }).stdout.trim().split('\n');
}

/** What `simulate` should see, from the BigInt model. `cycle` is the table of a waveform that is no sine. */
export function expectedTrace({ nco, output }, { pcw = true, acw = true }, clocks, latency, cycle?) {
  const trace = [];
  // Each rst starts a job of its own.
  for (let start = 0, end = 0; start < clocks.length; start = end) {
    for (end = start + 1; end < clocks.length && !clocks[end].rst; ) end++;
    const taken = clocks
      .map((_, k) => k)
      .filter((k) => k >= start && k < end && clocks[k].en && !clocks[k].rst);
    const events = taken.map((k, at) => ({
      at,
      fcw: clocks[k].fcw,
      pcw: pcw ? clocks[k].pcw : 0,
      acw: acw ? Math.min(clocks[k].acw, 65536) : 65536,
      reset: clocks[k].sync,
    }));
    const { i, q } = modelRender({ samples: taken.length, nco, events }, cycle);
    const channels = { sin: [q], cos: [i], iq: [i, q] }[output];
    let held = channels.map(() => 0);
    for (let k = start; k < end; k++) {
      const sample = taken.indexOf(k - latency + 1);
      if (sample >= 0) held = channels.map((channel) => channel[sample]);
      trace.push([Number(sample >= 0), ...held].join(' '));
    }
  }
  return trace;
}
