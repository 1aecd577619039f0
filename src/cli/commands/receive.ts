import type { Command } from 'commander';
import { CLOCK_FIELD } from '../../core/settings.ts';
import { printable } from '../../core/text.ts';
import { openCapture } from '../../formats/capture.ts';
import { type Message, noSignal, receiveAll, receptionWarnings } from '../../modulation/demodulate.ts';
import { MODEM_FIELDS, resolveModem } from '../../modulation/modem.ts';
import { addModemOptions, readModem } from '../modem-options.ts';
import { fileClockOption } from '../nco-options.ts';
import { addCommand, type Flags, fieldOption, printJson, warn } from '../options.ts';
import { withByteSource } from '../read-file.ts';

function receiveFile(path: string, flags: Flags): Message[] {
  return withByteSource(path, (source) => {
    const capture = openCapture(source);
    const clock = (flags.clock as number | undefined) ?? capture.clock ?? CLOCK_FIELD.default;
    const modem = resolveModem(readModem(flags), clock);
    const messages = receiveAll(modem, capture);
    warn(receptionWarnings(capture, messages, clock));
    if (messages.length === 0) throw noSignal(modem);
    return messages;
  });
}

export function register(program: Command): void {
  const command = addCommand(program, 'receive', 'print the text in a WAV or CSV file', [
    'receive --mode qpsk hello.wav',
  ]);
  addModemOptions(command)
    .argument('<file>', 'WAV or CSV file, or - for standard input')
    .addOption(fieldOption('seed', MODEM_FIELDS.seed))
    .addOption(fileClockOption())
    .option('--json', 'print JSON')
    .action((path: string, flags: Flags) => {
      const messages = receiveFile(path, flags);
      const text = messages.map((message) => message.text).join('');
      if (flags.json) printJson({ text, messages: messages.map(({ bytes: _bytes, ...message }) => message) });
      // What came over the air must not drive the terminal. A pipe gets the very bytes.
      else if (process.stdout.isTTY) console.log(printable(text).replace(/\n$/, ''));
      else process.stdout.write(Buffer.concat(messages.map(({ bytes }) => bytes)));
    });
}
