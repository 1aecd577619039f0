// The readers and the meter speak of the command's flags. The page has a control for each.
import { ANALYZE_FIELDS, type Analysis } from '../../../analysis/measure-capture.ts';

export type Choice = keyof typeof ANALYZE_FIELDS;

const FLAG = /(?<=^|\s)--([a-z]+(?:-[a-z]+)*)/g;

function choiceOf(flag: string): Choice | undefined {
  const key = flag.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
  return Object.hasOwn(ANALYZE_FIELDS, key) ? (key as Choice) : undefined;
}

/** A message with each flag as the label of its control. */
export function forPage(message: string): string {
  return message.replace(/(--start \d+) --length/, '$1 and --length').replace(FLAG, (whole, flag: string) => {
    const choice = choiceOf(flag);
    return choice ? `“${ANALYZE_FIELDS[choice].label}”` : whole;
  });
}

export function choicesNamedIn(messages: string[]): Choice[] {
  return [...messages.join(' ').matchAll(FLAG)].flatMap(([, flag]) => choiceOf(flag) ?? []);
}

const OUTCOMES: Record<Analysis['status'], string> = {
  ok: 'Measured',
  short: 'Too short for most figures',
  silent: 'Silent',
  unsteady: 'Not one steady tone',
  'two-tone': 'Two tones',
};

/** One line for the screen, which has no room for the warnings themselves. */
export function verdictOf({ status, stretch, samples, warnings }: Analysis): string {
  const part = stretch.length === samples ? 'all' : `${stretch.length.toLocaleString('en-US')} of`;
  const notes = warnings.length === 1 ? 'the warning' : `the ${warnings.length} warnings`;
  return `${OUTCOMES[status]}: ${part} ${samples.toLocaleString('en-US')} samples.${warnings.length > 0 ? ` See ${notes} under Captures.` : ''}`;
}
