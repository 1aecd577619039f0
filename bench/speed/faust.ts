// Faust's table oscillator in its own AudioWorklet, with the voices compiled into one program, which is its fastest form.
import {
  FaustCompiler,
  FaustMonoDspGenerator,
  instantiateFaustModuleFromFile,
  LibFaust,
} from '@grame/faustwasm';
import { CLOCK } from './rows.ts';
import { frequencyOf, type Rendering, type Score, SUSTAIN, velocityOf } from './score.ts';

const LIBRARY = '/node_modules/@grame/faustwasm/libfaust-wasm/libfaust-wasm.js';

let compiler: FaustCompiler | undefined;
const generators = new Map<string, FaustMonoDspGenerator>();

/** All voices share one envelope, which spares Faust work that the other contenders do. */
function program({ voices, seconds, slope }: Score): string {
  const notes = Array.from(
    { length: voices },
    (_, k) => `os.osc(${frequencyOf(k)}) * ${velocityOf(k) / voices}`,
  );
  const gate = `ba.time < ${Math.round((seconds - slope) * CLOCK)}`;
  return `import("stdfaust.lib"); process = (${notes.join(', ')}) :> *(en.adsr(${slope}, ${slope}, ${SUSTAIN}, ${slope}, ${gate}));`;
}

export async function faust(score: Score): Promise<Rendering> {
  compiler ??= new FaustCompiler(new LibFaust(await instantiateFaustModuleFromFile(LIBRARY)));
  const code = program(score);
  let generator = generators.get(code);
  if (!generator) {
    generator = new FaustMonoDspGenerator();
    await generator.compile(compiler, `peer${generators.size}`, code, '');
    generators.set(code, generator);
  }
  const context = new OfflineAudioContext(1, score.seconds * CLOCK, CLOCK);
  (await generator.createNode(context))?.connect(context.destination);
  return () => context.startRendering();
}
