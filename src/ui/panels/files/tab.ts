import { el } from '../../dom.ts';
import { bindTo } from '../../widgets/binding.ts';
import { button } from '../../widgets/button.ts';
import { fileButton } from '../../widgets/file-input.ts';
import { row, section } from '../../widgets/layout.ts';
import type { Tab } from '../../widgets/tabs.ts';
import { toggle } from '../../widgets/toggle.ts';
import {
  CAPTURE_FILE,
  captureOptions,
  PRESET_FILE,
  saveJob,
  savePreset,
  saveRecording,
  saveTone,
} from './files.ts';

function topic(title: string, text: string, ...controls: HTMLElement[]): HTMLElement {
  return section(title, el('p', {}, text), row(...controls));
}

function build(): HTMLElement {
  return el(
    'div',
    { class: 'columns' },
    topic(
      'Sound',
      'The WAV is five seconds of the test tone, bit for bit, and the job file renders the same on the command line. The recording is the last 524,288 samples played, notes and all.',
      button('Download WAV', saveTone),
      button('Download job file', saveJob),
      button('Download recording', saveRecording),
    ),
    topic(
      'Presets',
      "Every setting is in the page's address, so a link or a bookmark keeps it. A preset is the same in a JSON file, which you can also drop anywhere on the page.",
      button('Save preset', savePreset),
      fileButton('Load preset…', PRESET_FILE),
    ),
    topic(
      'Measure a capture',
      'Drop a WAV file, or a CSV from a scope or a spreadsheet, anywhere on the page. The screen shows its spectrum and figures until you play again.',
      fileButton('Open capture…', CAPTURE_FILE),
      toggle(
        bindTo(captureOptions, 'iq', {
          label: 'Read as I/Q',
          help: 'take the first two channels of the next file as I and Q',
        }),
      ),
    ),
  );
}

export const tab: Tab = { label: 'Files', build };
