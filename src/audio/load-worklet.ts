// The library carries its worklet twice. Not every bundler brings the file along, and a Content-Security-Policy
// may forbid the text, so each stands in for the other.
import builtUrl from '../../worklets/index.ts?worker&url';
import { messageOf } from '../base/errors.ts';

/** Undefined in a bundle that has no `import.meta.url`. */
const fileUrl: string | undefined = builtUrl;

/** Matches the file's name outside dist/lib, which means that a bundler moved this module and did not copy the file. */
const LEFT_BEHIND = /(?<!\/lib)\/phasewheel-worklet\.js$/;

const modules = new WeakMap<BaseAudioContext, Map<string | undefined, Promise<void>>>();

async function addFile(context: BaseAudioContext, url: string): Promise<void> {
  try {
    await context.audioWorklet.addModule(url);
  } catch (error) {
    throw new Error(`The worklet did not load from ${url}: ${messageOf(error)}`);
  }
}

async function addText(context: BaseAudioContext): Promise<void> {
  const { WORKLET_TEXT } = await import('./worklet-text.ts');
  const url = URL.createObjectURL(new Blob([WORKLET_TEXT], { type: 'text/javascript' }));
  // A page opened from a file has no origin, and Chromium then refuses its blobs.
  await addFile(context, url)
    .catch((error: unknown) => {
      if (globalThis.location?.protocol !== 'file:') throw error;
      return addFile(context, `data:text/javascript,${encodeURIComponent(WORKLET_TEXT)}`);
    })
    .finally(() => URL.revokeObjectURL(url));
}

/** Tries the likelier way first, since a failure shows in the console. */
async function addEither(context: BaseAudioContext): Promise<void> {
  const ways = [() => addText(context)];
  if (fileUrl) ways.splice(LEFT_BEHIND.test(fileUrl) ? 1 : 0, 0, () => addFile(context, fileUrl));
  const failures: string[] = [];
  for (const add of ways) {
    try {
      return await add();
    } catch (error) {
      failures.push(messageOf(error));
    }
  }
  const advice =
    'Under a Content-Security-Policy, serve the file phasewheel/worklet from your site and give its address as workletUrl.';
  throw new Error([...failures, advice].join('\n'));
}

function add(context: BaseAudioContext, url: string | undefined): Promise<void> {
  if (url === undefined && import.meta.env.MODE === 'library') return addEither(context);
  return addFile(context, url ?? builtUrl);
}

/** Loads a worklet module into a context, once. Without an address, it is the library's own. */
export function loadWorklet(context: BaseAudioContext, address?: string | URL): Promise<void> {
  const url = address?.toString();
  const loaded = modules.get(context) ?? new Map<string | undefined, Promise<void>>();
  modules.set(context, loaded);
  const loading = loaded.get(url) ?? add(context, url);
  loaded.set(url, loading);
  loading.catch(() => loaded.delete(url));
  return loading;
}
