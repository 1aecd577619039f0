#!/usr/bin/env node
import { messageOf } from '../base/errors.ts';
import { program } from './program.ts';

// A reader such as `head` may leave early, which is no fault of ours.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') console.error(`error: cannot write to standard output: ${error.message}`);
  process.exit(error.code === 'EPIPE' ? 141 : 1);
});

program.parseAsync().catch((error: unknown) => {
  console.error(`error: ${messageOf(error)}`);
  process.exitCode = 1;
});
