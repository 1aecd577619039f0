import { MAX_JOB_BYTES, parseJob } from '../../../formats/job-reader.ts';
import { encodeTable, TABLE_FORMAT_FIELD } from '../../../hardware/rom-export.ts';
import { exportVectors } from '../../../hardware/vector-export.ts';
import { el, setText } from '../../dom.ts';
import { playTestTone } from '../../engine/carrier.ts';
import { count } from '../../format.ts';
import { onDemand } from '../../plots/frames.ts';
import { NCO_KEYS } from '../../state/fields.ts';
import { ncoSettings, settings, tableFor, toneFcw } from '../../state/settings.ts';
import { Store } from '../../state/store.ts';
import { bindTo } from '../../widgets/binding.ts';
import { button } from '../../widgets/button.ts';
import { segments } from '../../widgets/choice.ts';
import { download } from '../../widgets/download.ts';
import { type FileKind, fileButton } from '../../widgets/file-input.ts';
import { row } from '../../widgets/layout.ts';

const TONE_VECTORS = 4096;
const PREVIEW_LINES = 64;

const JOB_FILE: FileKind = {
  name: 'a job file',
  endings: ['.json'],
  maxBytes: MAX_JOB_BYTES,
  open: (bytes) => download('phasewheel-vectors.hex', [exportVectors(parseJob(bytes))]),
};

function saveToneVectors(): void {
  const job = {
    samples: TONE_VECTORS,
    output: settings.state.output,
    nco: ncoSettings(),
    events: [{ at: 0, fcw: toneFcw() }],
  };
  download('phasewheel-vectors.hex', [exportVectors(job)]);
}

export function exportPanel(): HTMLElement {
  const choice = new Store({ format: TABLE_FORMAT_FIELD.default });
  const chunks = (): Iterable<string> =>
    encodeTable(ncoSettings(), tableFor(ncoSettings()), choice.state.format);
  const size = el('p');
  const preview = el('pre', {
    class: 'listing',
    role: 'group',
    'aria-label': 'The start of the file',
    tabindex: 0,
  });
  const show = onDemand(preview, () => {
    const [head, entries] = chunks();
    setText(preview, (head + entries).split('\n').slice(0, PREVIEW_LINES).join('\n'));
    const { length } = tableFor(ncoSettings()).entries;
    setText(
      size,
      `The table that the controls above describe has ${count(length)} entries of ${settings.state.amplitudeBits} bits. Vectors are the words and the expected samples, a line for each sample.`,
    );
  });
  settings.watch(NCO_KEYS, show);
  choice.watch('all', show);
  const format = segments(bindTo(choice, 'format', TABLE_FORMAT_FIELD), [
    ['hex', '$readmemh'],
    ['coe', 'Xilinx .coe'],
    ['mif', 'Intel .mif'],
    ['h', 'C header'],
  ]);
  const inputs = el(
    'div',
    { class: 'stack' },
    size,
    row(
      format,
      button('Save table', () => download(`phasewheel-table.${choice.state.format}`, chunks())),
    ),
    row(
      button('Listen', playTestTone, 'primary'),
      button("Save the test tone's vectors", saveToneVectors),
      fileButton('Vectors of a job file…', JOB_FILE),
    ),
  );
  return el('div', { class: 'columns' }, inputs, preview);
}
