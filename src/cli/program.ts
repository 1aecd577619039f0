import { Command } from 'commander';
import { description, version } from '../../package.json';

const commands = import.meta.glob<{ register(program: Command): void }>('./commands/*.ts', { eager: true });

export const program = new Command('phasewheel')
  .description(description)
  .version(version)
  .showHelpAfterError('Add --help to see the options and an example.')
  .addHelpText('after', '\nExample:\n  phasewheel tone --frequency 1728 -N 24 -B 8 -o tone.wav');
for (const command of Object.values(commands)) command.register(program);
