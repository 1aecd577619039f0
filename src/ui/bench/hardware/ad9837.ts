import { messageOf } from '../../../base/errors.ts';
import { decodeText } from '../../../base/text.ts';
import { formatWord } from '../../../core/words.ts';
import type { Engine } from '../../../engine/engine.ts';
import { encodeCsv } from '../../../formats/samples/csv-writer.ts';
import { ad9837Words } from '../../../hardware/ad9837/chip.ts';
import { codeBlocks } from '../../../hardware/ad9837/dac.ts';
import { describeSteps, explainWrites } from '../../../hardware/ad9837/explain.ts';
import type { ChipWrite } from '../../../hardware/ad9837/registers.ts';
import { MAX_WORDS_BYTES, parseWrites } from '../../../hardware/ad9837/words-reader.ts';
import { CHIP_FIELDS } from '../../../hardware/fields.ts';
import { bind } from '../../bindings.ts';
import { el, setText } from '../../dom.ts';
import { count } from '../../format.ts';
import type { Page } from '../../page.ts';
import { button } from '../../widgets/button.ts';
import { menu } from '../../widgets/choice.ts';
import { download } from '../../widgets/download.ts';
import { hertzEntry, numberEntry } from '../../widgets/entry.ts';
import { bytesOf, type FileKind, fileButton } from '../../widgets/file-input.ts';
import { caption, div, hint, row } from '../../widgets/layout.ts';
import { attempt, notify } from '../../widgets/notice.ts';
import { DEGREES } from '../degrees.ts';
import { listing, tool } from '../parts.ts';
import { sayWhatIsHeard } from './listen.ts';

/** About a megabyte of CSV, and enough for a long record in the meter. */
const SAVED_CODES = 2 ** 18;
/** The listing is rebuilt at each key press, so only its end is shown. */
const SHOWN_LINES = 500;
/** A longer text would make the box, and with it the page, stall. */
const LONGEST_EDITED = 100_000;

function listen(engine: Engine, writes: ChipWrite[], truePitch: boolean): void {
  const clock = engine.settings.state.chipClock;
  const stride = truePitch ? Math.max(1, Math.round(clock / engine.clock)) : 1;
  engine.chip.play({ writes, clock, stride });
  if (truePitch) notify(`One code in ${stride} is played, so the pitch is true and the harmonics alias.`);
  else sayWhatIsHeard(engine, explainWrites(writes, clock).frequency);
}

function lastLines(lines: string[]): string {
  const hidden = lines.length - SHOWN_LINES;
  const note = hidden > 0 ? `// ${count(hidden)} earlier words are not shown\n` : '';
  return note + lines.slice(-SHOWN_LINES).join('\n');
}

export function chipView(page: Page): HTMLElement {
  const { engine, settings } = page;
  let text = '';
  /** The user's own words stay as they are when the clock changes. Worked-out ones are worked out again. */
  let areOwn = false;
  const writes = (): ChipWrite[] => parseWrites(text, settings.state.chipClock);

  const box = el('textarea', { rows: 3, spellcheck: 'false', oninput: () => setWords(box.value, true) });
  const steps = listing('What the words do');
  const problems = el('p', { class: 'problem', role: 'status' });
  const truePitch = button('Listen at true pitch', () => listen(engine, writes(), true));
  const explain = (): void => {
    const { chipClock, chip } = settings.state;
    try {
      const report = explainWrites(writes(), chipClock, chip);
      setText(steps, lastLines(describeSteps(report)));
      setText(problems, report.warnings.map((warning) => `Warning: ${warning}.`).join('\n'));
      truePitch.hidden = chipClock < 2 * engine.clock || 2 * report.frequency > engine.clock;
    } catch (error) {
      setText(steps, '');
      setText(problems, `The words cannot be read: ${messageOf(error)}`);
    }
  };
  const setWords = (words: string, own: boolean): void => {
    [text, areOwn] = [words, own];
    const fits = words.length <= LONGEST_EDITED;
    if (box.value !== words) box.value = fits ? words : '';
    box.placeholder = fits ? '' : 'The file is loaded, but is too long to edit here.';
    explain();
  };
  const workOut = (): void => {
    const { chipFrequency: frequency, chipPhase: phase, chipWaveform: waveform } = settings.state;
    const words = ad9837Words({ frequency, phase, waveform, clock: settings.state.chipClock });
    setWords(words.map((word) => formatWord(word, 16)).join(', '), false);
  };
  settings.watch(['chipFrequency', 'chipPhase', 'chipWaveform'], () => attempt(workOut));
  settings.watch(['chipClock', 'chip'], () => attempt(areOwn ? explain : workOut));

  const wordsFile: FileKind = {
    endings: ['.txt', '.csv', '.hex'],
    async open(file) {
      const words = decodeText(await bytesOf(file, 'a file of words', MAX_WORDS_BYTES));
      // A file that cannot be read must not replace the words that are there.
      parseWrites(words, settings.state.chipClock);
      setWords(words, true);
    },
  };
  const save = (): void =>
    download(
      'ad9837-codes.csv',
      encodeCsv({ output: 'sin', blocks: codeBlocks(writes(), SAVED_CODES) }, 'code'),
    );
  const chips = CHIP_FIELDS.chip.choices.map((name) => [name, name.toUpperCase()] as const);
  const panel = tool(
    'chip',
    div(
      'fields',
      menu(bind(engine, 'chip'), chips),
      hertzEntry(bind(engine, 'chipClock')),
      hertzEntry(bind(engine, 'chipFrequency')),
      numberEntry(bind(engine, 'chipPhase'), DEGREES),
      menu(bind(engine, 'chipWaveform')),
    ),
    el('label', { class: 'control' }, caption('SPI words'), box),
    row(
      button('Listen', () => listen(engine, writes(), false), { kind: 'primary' }),
      truePitch,
      fileButton('Open words…', wordsFile),
      button('Save codes', save, { help: `The DAC's first ${count(SAVED_CODES)} codes, as CSV` }),
    ),
    problems,
    steps,
    hint("Paste a driver's words or bytes in hex, or drop an SPI export from Saleae or sigrok here."),
  );
  page.drops.accept(wordsFile, panel);
  return panel;
}
