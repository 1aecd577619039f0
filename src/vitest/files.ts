// The test's own disk: directly in Node, and through Vitest's server in browser mode.

export interface Files {
  /** Rejects with a message that holds ENOENT if there is no such file. */
  read(path: string): Promise<Uint8Array>;
  write(path: string, bytes: Uint8Array): Promise<void>;
}

/** Few enough to be the arguments of one call. */
const CHARACTERS_A_CALL = 8192;

function nodeFiles(): Files {
  // An import of these would trouble the bundler in browser mode, and could be a test's mock.
  const { mkdir, readFile, rename, rm, writeFile } = process.getBuiltinModule('node:fs/promises');
  const { dirname } = process.getBuiltinModule('node:path');
  return {
    read: async (path) => new Uint8Array(await readFile(path)),
    async write(path, bytes) {
      const draft = `${path}.${process.getBuiltinModule('node:crypto').randomUUID()}.tmp`;
      await mkdir(dirname(path), { recursive: true });
      try {
        await writeFile(draft, bytes);
        await rename(draft, path);
      } finally {
        await rm(draft, { force: true });
      }
    },
  };
}

function toBase64(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += CHARACTERS_A_CALL)
    text += String.fromCharCode(...bytes.subarray(at, at + CHARACTERS_A_CALL));
  return btoa(text);
}

function fromBase64(base64: string): Uint8Array {
  const text = atob(base64);
  return new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
}

async function browserFiles(): Promise<Files> {
  const { commands } = await import('vitest/browser');
  const put = (path: string, base64: string): Promise<void> => commands.writeFile(path, base64, 'base64');
  return {
    read: async (path) => fromBase64(await commands.readFile(path, 'base64')),
    // The server has no command to rename. It gets the whole file in one message, and a write that fails is undone.
    async write(path, bytes) {
      const before = await commands.readFile(path, 'base64').catch(() => undefined);
      try {
        await put(path, toBase64(bytes));
      } catch (error) {
        await (before === undefined ? commands.removeFile(path) : put(path, before)).catch(() => {});
        throw error;
      }
    },
  };
}

export async function testFiles(): Promise<Files> {
  return typeof process === 'object' && 'getBuiltinModule' in process ? nodeFiles() : browserFiles();
}
