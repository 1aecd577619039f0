import { InputError, quote } from '../../base/errors.ts';
import { parseJson } from '../../base/json.ts';
import { decodeTextStrictly } from '../../base/text.ts';
import { button } from '../widgets/button.ts';
import { download } from '../widgets/download.ts';
import { bytesOf, fileButton } from '../widgets/file-input.ts';
import { hint, row } from '../widgets/layout.ts';
import { notify } from '../widgets/notice.ts';
import { popover } from '../widgets/popover.ts';
import { formatSounds, importSounds, MAX_SOUNDS_BYTES, readOwnSounds, STORAGE_KEY } from './own-sounds.ts';

/** More would not be read before the notice goes. */
const MOST_NAMED = 5;

const countOf = ({ length }: unknown[]): string => `${length} ${length === 1 ? 'sound' : 'sounds'}`;

function listOf(items: string[]): string {
  const rest = items.length - MOST_NAMED;
  return items.slice(0, MOST_NAMED).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}

/** Adds the sounds in a file to the user's own, and says what became of them. */
export async function openSounds(file: File): Promise<void> {
  // Any other encoding would spoil the names without a word.
  const document = parseJson(decodeTextStrictly(await bytesOf(file, 'a file of sounds', MAX_SOUNDS_BYTES)));
  const { added, renamed, skipped } = importSounds(localStorage, document);
  // The browser tells only the other tabs.
  dispatchEvent(new StorageEvent('storage', { key: STORAGE_KEY }));
  const newNames = renamed.map(([from, to]) => `${quote(from)} as ${quote(to)}`);
  const sentences = [
    `${file.name} added ${countOf(added)} to the list in Play.`,
    renamed.length > 0 && `Renamed, since the name was in use: ${listOf(newNames)}.`,
    skipped.length > 0 && `Skipped, since you have the same already: ${listOf(skipped.map(quote))}.`,
  ];
  notify(sentences.filter(Boolean).join(' '));
}

function exportSounds(): void {
  const { sounds, problems } = readOwnSounds(localStorage);
  if (sounds.length > 0) download('phasewheel-sounds.json', [formatSounds(sounds)]);
  if (problems.length > 0) throw new InputError(`Left out, as damaged: ${listOf(problems)}`);
  if (sounds.length === 0) notify('You have no sounds of your own to export. Name one and save it first.');
}

export function soundsFileMenu(): HTMLElement {
  return popover(
    'File',
    row(
      button('Export sounds', exportSounds),
      fileButton('Import sounds…', { endings: ['.json'], open: openSounds }),
    ),
    hint(
      'Your own sounds are kept in this browser. A JSON file takes them to another. Importing replaces none.',
    ),
  );
}
