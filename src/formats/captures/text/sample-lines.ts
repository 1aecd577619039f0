// Lines from the head of a text file and from all through it: enough to tell how it is written.
import type { Scanner } from './scanner.ts';

const HEAD_LINES = 1500;
const PROBES = 8;
const PROBE_LINES = 128;
/** The most characters that are looked at in the head, and in all the probes. */
const BUDGET = 2 ** 21;
const LONGEST_PREAMBLE = 40;
const LABEL = /\w{1,40} *=/g;

export interface Line {
  text: string;
  offset: number;
  /** Right only in the head. */
  number: number;
}

/** Comments, rules, blank rows and the addresses of a `$readmemh` file. A spreadsheet's #N/A is no comment. */
export function holdsNoSample(text: string): boolean {
  return (
    /^\s*(?:#(?![A-Z/]+[!?]|N\/A)|%|\/\/|; |(?:@\w+|[\da-f]+:)\s*$)/.test(text) ||
    !/[^\s,;"|=\-\p{Cc}]/u.test(text)
  );
}

function readLines(scanner: Scanner, offset: number, count: number, budget: number): Line[] {
  scanner.seek(offset, 1);
  // A probe lands in the middle of a line.
  if (offset > 0) scanner.next();
  const lines: Line[] = [];
  while (lines.length < count && scanner.next() && scanner.offset - offset < budget)
    lines.push({ text: scanner.text(), offset: scanner.offset, number: scanner.line });
  return lines;
}

/** `lines` are those that may hold samples, and `body` those that all but surely do. */
export function sampleLines(scanner: Scanner): { head: Line[]; lines: Line[]; body: string[] } {
  const head = readLines(scanner, 0, HEAD_LINES, BUDGET);
  const probes = Array.from({ length: head.length < HEAD_LINES ? 0 : PROBES }, (_, probe) => {
    const passed = head[HEAD_LINES - 1].offset;
    const [from, to] = [probe, probe + 1].map(
      (part) => passed + Math.floor((part * (scanner.size - passed)) / PROBES),
    );
    return readLines(scanner, from, PROBE_LINES, Math.min(to - from, BUDGET / PROBES));
  });
  const lines = [head, ...probes].flat().filter(({ text }) => !holdsNoSample(text));
  const wordless = lines.filter(
    ({ text }) => /\d/.test(text) && !/[g-tw][a-z]{2}/i.test(text.split('//')[0].replace(LABEL, '')),
  );
  const texts = (wordless.length >= lines.length / 8 ? wordless : lines).map(({ text }) => text);
  return { head, lines, body: texts.slice(Math.min(LONGEST_PREAMBLE, texts.length >> 2)) };
}
