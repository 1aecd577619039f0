import { messageOf } from '../../../core/errors.ts';
import { defaultsOf } from '../../../core/fields.ts';
import { parseQuantity } from '../../../core/quantity.ts';
import { NCO_FIELDS } from '../../../core/settings.ts';
import { decodeText } from '../../../core/text.ts';
import { fcwToFrequency, formatWord } from '../../../core/words.ts';
import { encodeCsv } from '../../../formats/csv-writer.ts';
import { ad9837Words } from '../../../hardware/ad9837/chip.ts';
import { codeBlocks } from '../../../hardware/ad9837/dac.ts';
import { describeSteps, explainWrites } from '../../../hardware/ad9837/explain.ts';
import { CHIP } from '../../../hardware/ad9837/registers.ts';
import { parseWrites } from '../../../hardware/ad9837/words-reader.ts';
import { el, setText } from '../../dom.ts';
import { playChip } from '../../engine/chip-player.ts';
import { context, currentSample } from '../../engine/context.ts';
import { logKeyings } from '../../engine/word-log.ts';
import { settings } from '../../state/settings.ts';
import { bind } from '../../widgets/binding.ts';
import { button } from '../../widgets/button.ts';
import { menu } from '../../widgets/choice.ts';
import { download } from '../../widgets/download.ts';
import { hertzEntry, numberEntry } from '../../widgets/entry.ts';
import { acceptDrops, type FileKind, fileButton } from '../../widgets/file-input.ts';
import { row } from '../../widgets/layout.ts';
import { attempt, notify } from '../../widgets/notice.ts';
import { sayWhatIsHeard } from './listen.ts';

const SAVED_CODES = 2 ** 18;
const SHOWN_LINES = 500;

function listen(text: string, truePitch: boolean): void {
  const { chipClock } = settings.state;
  const writes = parseWrites(text);
  const stride = truePitch ? Math.round(chipClock / context.sampleRate) : 1;
  const { fcw, frequency, phase, running } = explainWrites(writes, chipClock);
  settings.set({ ...defaultsOf(NCO_FIELDS), ...CHIP, designClock: chipClock / stride });
  playChip(writes, stride);
  const cycles = fcwToFrequency((fcw * stride) % 2 ** CHIP.accumulatorBits, 1, CHIP.accumulatorBits);
  logKeyings([
    { at: currentSample(), frequency: cycles * context.sampleRate, phase, amplitude: Number(running) },
  ]);
  if (truePitch) notify(`One code in ${stride} is played, so the pitch is true and the harmonics alias.`);
  else sayWhatIsHeard(frequency, chipClock);
}

export function chipPanel(): HTMLElement {
  const words = el('textarea', {
    rows: 3,
    'aria-label': 'SPI words',
    spellcheck: 'false',
    oninput: () => explain(),
  });
  const steps = el('pre', {
    class: 'listing',
    role: 'group',
    'aria-label': 'What the words do',
    tabindex: 0,
  });
  const problems = el('p', { class: 'problem', role: 'status' });
  const truePitch = button('Listen at true pitch', () => listen(words.value, true));
  const explain = (): void => {
    const { chipClock } = settings.state;
    try {
      const report = explainWrites(parseWrites(words.value), chipClock);
      setText(steps, describeSteps(report).slice(-SHOWN_LINES).join('\n'));
      setText(problems, report.warnings.map((warning) => `Warning: ${warning}.`).join('\n'));
      truePitch.hidden = chipClock < 2 * context.sampleRate || 2 * report.frequency > context.sampleRate;
    } catch (error) {
      setText(steps, '');
      setText(problems, `The words cannot be read: ${messageOf(error)}`);
    }
  };
  const show = (text: string): void => {
    words.value = text;
    explain();
  };
  settings.watch(['chipFrequency', 'chipPhase', 'chipWaveform'], (state) =>
    attempt(() => {
      const tone = {
        frequency: state.chipFrequency,
        phase: state.chipPhase,
        waveform: state.chipWaveform,
        clock: state.chipClock,
      };
      show(
        ad9837Words(tone)
          .map((word) => formatWord(word, 16))
          .join(', '),
      );
    }),
  );
  settings.watch(['chipClock'], explain);
  const file: FileKind = {
    name: 'a file of words on the page',
    endings: ['.txt', '.csv', '.hex'],
    maxBytes: 2 ** 20,
    open(bytes) {
      parseWrites(bytes);
      show(decodeText(bytes));
    },
  };
  const save = (): void =>
    download(
      'ad9837-codes.csv',
      encodeCsv({ output: 'sin', blocks: codeBlocks(parseWrites(words.value), SAVED_CODES) }, 'code'),
    );
  const phase = numberEntry(bind('chipPhase'), {
    format: (turns) => `${Number((360 * turns).toFixed(2))}°`,
    parse: parseDegrees,
  });
  const inputs = el(
    'div',
    { class: 'stack' },
    row(hertzEntry(bind('chipClock')), hertzEntry(bind('chipFrequency')), phase, menu(bind('chipWaveform'))),
    words,
    row(
      button('Listen', () => listen(words.value, false), 'primary'),
      truePitch,
      fileButton('Open words…', file),
      button('Save codes', save),
    ),
  );
  const panel = el('div', { class: 'columns' }, inputs, el('div', { class: 'stack' }, steps, problems));
  acceptDrops(file, panel);
  return panel;
}

function parseDegrees(typed: string): number {
  return parseQuantity('Phase', /\d\s*$/.test(typed) ? `${typed}°` : typed, 'turns') % 1;
}
