// Phasewheel's side of the benchmark, on the built library. It takes the arguments of liquid.c, and then settings as JSON.
const library = new URL('../../dist/lib/index.js', import.meta.url).href;
const { Nco }: typeof import('phasewheel') = await import(library);

const TURNS_PER_SAMPLE = 997 / 48_000;

const work = process.argv[2];
const [samples, runs, settings] = process.argv.slice(3).map((argument) => JSON.parse(argument));
const wordFor = (turns: number): number => Math.round(turns * 2 ** (settings.accumulatorBits ?? 32));

/** The sum is returned so that the compiler cannot drop the samples. */
function steer(nco: InstanceType<typeof Nco>, fcws: Float64Array): number {
  let sum = 0;
  for (let n = 0; n < fcws.length; n++) {
    nco.write({ fcw: fcws[n] });
    nco.step();
    sum += nco.cos + nco.sin;
  }
  return sum;
}

const iq = new Float32Array(2 * samples).map((_, k) => 1 - (k % 2));
const fcws = new Float64Array(samples).map((_, n) => wordFor(TURNS_PER_SAMPLE * (1 + 0.01 * Math.sin(n))));
const nco = new Nco(settings);
nco.write({ fcw: wordFor(TURNS_PER_SAMPLE) });

if (work === 'tone') {
  nco.mixUp(iq);
  process.stdout.write(new Uint8Array(iq.buffer));
} else {
  let best = Infinity;
  for (let run = 0; run < runs; run++) {
    const start = performance.now();
    if (work === 'mix') nco.mixDown(iq);
    else steer(nco, fcws);
    best = Math.min(best, performance.now() - start);
  }
  console.log((1e6 * best) / samples);
}
