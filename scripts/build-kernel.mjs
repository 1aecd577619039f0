// Compiles the kernel into a JavaScript module, unless that was made from the same sources.
// Plain JavaScript, so that it needs no loader.
import './ensure-dependencies.mjs';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { posix } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = new URL('..', import.meta.url);
const OUTPUT = 'src/kernel/binary.generated.js';
const FOLDERS = [
  'src/base/portable',
  'src/core/portable',
  'src/kernel/portable',
  'src/kernel/assembly',
  'src/instrument/portable',
];
/** The files that only JavaScript runs, and what the kernel has in their place. */
const TWINS = {
  'src/base/portable/int.ts': 'src/kernel/assembly/int.ts',
  'src/kernel/portable/mixer.ts': 'src/kernel/assembly/mixer.ts',
  'src/kernel/portable/frequency.ts': 'src/kernel/assembly/frequency.ts',
};
/** 16 MiB, which never grow. The system backs only the pages that are used. */
const MEMORY_PAGES = 256;

const locate = (path) => fileURLToPath(new URL(path, root));
const read = (path) => readFileSync(locate(path), 'utf8');

/** AssemblyScript's imports have no `type` and no file ending. */
function asAssemblyScript(path) {
  return read(path)
    .replace(/^import [^;]*;/gm, (statement) => statement.replace(/\btype /g, ''))
    .replace(/from '(\.[^']*)'/g, (_, relative) => {
      const named = posix.join(posix.dirname(path), relative);
      const target = posix.relative(posix.dirname(path), TWINS[named] ?? named);
      return `from './${target.slice(0, -'.ts'.length)}'`;
    });
}

const tuning = (binaryen) => ({
  afterCompile(module) {
    // On its own, each of these has the registers to itself, and is compiled sooner.
    binaryen.setPassArgument('no-inline', 'src/kernel/assembly/narrow/Narrow#mix*');
    module.runPasses(['no-inline']);
    // Specializes each inlined loop for its constant arguments, before the optimizer merges them for being alike.
    module.runPasses(['precompute-propagate', 'remove-unused-brs', 'vacuum']);
  },
});

/** Notes where the compiler has put each field, so that a snapshot does not depend on their order. */
const layout = (offsets) => ({
  afterInitialize(program) {
    this.program = program;
  },
  afterCompile() {
    for (const [id, { internalName, members }] of this.program.managedClasses) {
      if (!internalName.includes('/portable/')) continue;
      const fields = [...members].flatMap(([name, { instance }]) =>
        instance?.isField && String(instance.type) === 'f64' ? [[name, instance.memoryOffset]] : [],
      );
      offsets[id] = Object.fromEntries(fields);
    }
  },
});

/** The inverse of `decodeBinary` in src/kernel/binary-text.ts, which explains the numbers. */
function encodeBinary(bytes) {
  const carry = (byte) => (byte < 88 ? '' : String.fromCharCode(34 + Math.floor(byte / 88)));
  return Array.from(bytes, (byte) => carry(byte) + String.fromCharCode(39 + (byte % 88))).join('');
}

async function compile(sources) {
  const { default: asc } = await import('assemblyscript/asc');
  const { default: binaryen } = await import('assemblyscript/binaryen');
  const entries = sources.filter((path) => path.endsWith('ports.ts'));
  const options = [
    '--runtime stub --use __new=src/kernel/assembly/construct/construct --use abort= --noAssert',
    '--enable simd --optimizeLevel 3 --shrinkLevel 0 --uncheckedBehavior always --outFile kernel.wasm',
    `--initialMemory ${MEMORY_PAGES} --maximumMemory ${MEMORY_PAGES}`,
    ...(process.env.KERNEL_NAMES ? ['--debug'] : []),
  ];
  let binary;
  const offsets = {};
  const { error, stderr } = await asc.main([...entries, ...options.join(' ').split(' ')], {
    readFile: (path) => (sources.includes(path) ? asAssemblyScript(path) : null),
    writeFile: (_, contents) => {
      binary = contents;
    },
    listFiles: () => [],
    transforms: [tuning(binaryen), layout(offsets)],
  });
  // A warning is often a conversion that JavaScript would not make.
  if (error || String(stderr))
    throw new Error(`The kernel did not compile: ${error?.message ?? ''}\n${stderr}`);
  return `export const BINARY = ${JSON.stringify(encodeBinary(binary))};\nexport const FIELD_OFFSETS = ${JSON.stringify(offsets)};\n`;
}

async function buildKernel() {
  const sources = FOLDERS.flatMap((folder) => readdirSync(locate(folder)).map((name) => `${folder}/${name}`))
    .filter((path) => path.endsWith('.ts'))
    .sort();
  const inputs = [...sources, 'scripts/build-kernel.mjs', 'node_modules/assemblyscript/package.json'];
  const hash = createHash('sha256')
    .update([...inputs.map(read), process.env.KERNEL_NAMES].join('\0'))
    .digest('hex');
  const heading = `// Written by scripts/build-kernel.mjs from sources whose hash is ${hash}.\n`;
  if (existsSync(locate(OUTPUT)) && read(OUTPUT).startsWith(heading)) return;
  const code = await compile(sources);
  // Another process may be reading the file, so it is replaced in one step.
  const draft = locate(`${OUTPUT}.${process.pid}`);
  writeFileSync(draft, heading + code);
  renameSync(draft, locate(OUTPUT));
}

await buildKernel();
