import { InputError, messageOf } from '../../core/errors.ts';
import { checkFileSize } from '../../core/text.ts';
import { el } from '../dom.ts';
import { button } from './button.ts';
import { attempt } from './notice.ts';

/** A kind of file that the page opens. */
export interface FileKind {
  /** As in "the limit for a preset is…". */
  name: string;
  /** Lower case, with the dot. */
  endings: string[];
  maxBytes: number;
  /** An InputError from here is shown with the file's name in front. */
  open(bytes: Uint8Array, fileName: string): unknown;
}

async function openFile(file: File, kind: FileKind): Promise<void> {
  try {
    checkFileSize(kind.name, file.size, kind.maxBytes);
    await kind.open(new Uint8Array(await file.arrayBuffer()), file.name);
  } catch (error) {
    throw new InputError(`${file.name}: ${messageOf(error)}`);
  }
}

export function fileButton(label: string, kind: FileKind): HTMLElement {
  const input = el('input', {
    type: 'file',
    hidden: true,
    accept: kind.endings.join(','),
    'aria-label': label,
    onchange: () => {
      const file = input.files?.[0];
      if (file) attempt(() => openFile(file, kind));
      // Otherwise choosing the same file again would be no change.
      input.value = '';
    },
  });
  return el(
    'span',
    {},
    button(label, () => input.click()),
    input,
  );
}

const dropKinds: { kind: FileKind; zone: Element }[] = [];

/** Opens files of this kind when they are dropped within `zone`. A panel's zone goes before the whole page. */
export function acceptDrops(kind: FileKind, zone: Element = document.documentElement): void {
  dropKinds.push({ kind, zone });
}

function openDropped(file: File, target: Node): Promise<void> {
  const here = dropKinds.filter(({ zone }) => zone.contains(target));
  const fitting = here.filter(({ kind }) =>
    kind.endings.some((ending) => file.name.toLowerCase().endsWith(ending)),
  );
  const chosen = fitting.find(({ zone }) => zone !== document.documentElement) ?? fitting[0];
  if (chosen) return openFile(file, chosen.kind);
  const endings = [...new Set(here.flatMap(({ kind }) => kind.endings))].join(', ');
  throw new InputError(`${file.name}: the page opens files that end in ${endings}`);
}

export function listenForDrops(): void {
  addEventListener('dragover', (event) => event.preventDefault());
  addEventListener('drop', (event) => {
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    const target = event.target instanceof Element ? event.target : document.body;
    attempt(() => openDropped(file, target));
  });
}
