import { Command, Option } from 'commander';
import { checkField, type Field, type Fields, type Values } from '../base/fields.ts';
import { parseField } from '../base/quantity.ts';

/** What commander hands to an action. Values made by `fieldOption` are parsed and in range. */
export type Flags = Record<string, unknown>;

/** A larger maximum only guards against nonsense, so the help leaves the range out. */
const MAX_SHOWN_LIMIT = 1e6;

function describe(field: Field): string {
  if (field.kind === 'choice') return `${field.help}: ${field.choices.join(', ')}`;
  if (field.kind !== 'number' || field.max > MAX_SHOWN_LIMIT) return field.help;
  return `${field.help}: ${field.min} to ${field.max}`;
}

/** The flag of a declared setting: `ditherAmount` becomes `--dither-amount`. It has no default. */
export function fieldOption(key: string, field: Field): Option {
  const long = `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  const flags = field.symbol ? `-${field.symbol}, ${long}` : long;
  if (field.kind === 'switch') return new Option(flags, field.help);
  const name = field.symbol ? `-${field.symbol} (${key})` : long;
  const placeholder = field.kind === 'number' ? (field.unit ?? 'number') : 'name';
  return new Option(`${flags} <${placeholder}>`, describe(field)).argParser((typed) =>
    field.kind === 'number' ? parseField(name, field, typed) : checkField(name, field, typed.toLowerCase()),
  );
}

/** A flag for each setting, which holds the setting's default unless it is typed. */
export function addFieldOptions(command: Command, fields: Fields): Command {
  for (const [key, field] of Object.entries(fields)) {
    const option = fieldOption(key, field);
    command.addOption(field.kind === 'switch' ? option : option.default(field.default));
  }
  return command;
}

/** A flag for each setting, which is undefined unless it is typed. */
export function addOptionalFields(command: Command, fields: Fields): Command {
  for (const [key, field] of Object.entries(fields)) command.addOption(fieldOption(key, field));
  return command;
}

/** The values of those settings whose flags were typed. */
export function typedFlags(command: Command, fields: Fields): Flags {
  const keys = Object.keys(fields).filter((key) => command.getOptionValueSource(key) === 'cli');
  return Object.fromEntries(keys.map((key) => [key, command.getOptionValue(key)]));
}

export function readFields<F extends Fields>(fields: F, flags: Flags): Values<F> {
  const entries = Object.entries(fields).map(([key, field]) => [key, flags[key] ?? field.default]);
  return Object.fromEntries(entries) as Values<F>;
}

/** A subcommand whose help ends with examples, each given without the leading "phasewheel". */
export function newCommand(name: string, summary: string, examples: string[]): Command {
  const lines = examples.map((example) => `  phasewheel ${example}`).join('\n');
  return new Command(name)
    .description(summary)
    .addHelpText('after', `\nExample${examples.length > 1 ? 's' : ''}:\n${lines}`);
}

export function warn(warnings: string[]): void {
  for (const warning of warnings) console.error(`warning: ${warning}`);
}

export function printJson(value: unknown): void {
  console.log(JSON.stringify(value, null, 2));
}
