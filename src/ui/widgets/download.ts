import { el } from '../dom.ts';

/** Nothing tells when the browser has read the file, so its address is kept for a good while. */
const URL_LIFETIME_MS = 60_000;

export function download(fileName: string, chunks: Iterable<Uint8Array | string | Blob>): void {
  const href = URL.createObjectURL(new Blob([...chunks] as BlobPart[], { type: 'application/octet-stream' }));
  el('a', { href, download: fileName }).click();
  setTimeout(() => URL.revokeObjectURL(href), URL_LIFETIME_MS);
}
