/** Each entry's exported names, values and types, from the text of the reports in api/. */
export function exportsOf(reports) {
  const entries = reports.split(/^# /m).slice(1);
  return Object.fromEntries(
    entries.map((text) => [text.split('\n')[0], [...new Set(text.match(/(?<=^export \w+ )\w+/gm))].sort()]),
  );
}

/** Each command's flags, short and long, with those of the program itself under ''. `help` gives a command's help. */
export function flagsOf(help) {
  const flags = (command) =>
    (help(command).match(/^ {2}-[-\w]+(?:, --[-\w]+)?/gm) ?? [])
      .flatMap((line) => line.trim().split(', '))
      .filter((flag) => command === '' || !/^-(h|-help)$/.test(flag));
  const commands = help('')
    .split('Commands:')[1]
    .split('\n\n')[0]
    .match(/(?<=^ {2})\w+/gm);
  const names = ['', ...commands.filter((name) => name !== 'help')];
  return Object.fromEntries(names.map((name) => [name, flags(name).join(' ')]));
}
