import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError, messageOf } from '../../base/errors.ts';
import { integerField } from '../../base/fields.ts';
import { fieldOption, newCommand } from '../options.ts';
import { pageServer } from '../page-server.ts';

const HOST = '127.0.0.1';
const PORT_FIELD = integerField({
  label: 'Port',
  help: 'port to listen on, or 0 for any free one',
  min: 0,
  max: 65_535,
  default: 4173,
});

async function serve({ port }: { port: number }): Promise<void> {
  // This code runs from dist/lib, beside dist/page.
  const page = join(dirname(fileURLToPath(import.meta.url)), '..', 'page');
  const server = createServer(pageServer(page)).listen(port, HOST);
  await once(server, 'listening').catch((error: NodeJS.ErrnoException) => {
    const cause = error.code === 'EADDRINUSE' ? 'it is in use' : messageOf(error);
    throw new InputError(`cannot listen on port ${port}: ${cause}. Choose another with --port`);
  });
  console.log(`Phasewheel is at http://${HOST}:${(server.address() as AddressInfo).port}/ (Ctrl-C stops it)`);
}

export const command = newCommand('serve', 'serve the page on this computer', ['serve --port 8080'])
  .addOption(fieldOption('port', PORT_FIELD).default(PORT_FIELD.default))
  .action(serve);
