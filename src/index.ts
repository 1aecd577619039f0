export { InputError } from './core/errors.ts';
export type { ControlEvent, ControlWords } from './core/events.ts';
export type { NcoSettings, Output } from './core/settings.ts';
export type { Waveform } from './core/waveform.ts';
export { fcwToFrequency, frequencyToFcw, turnsToPcw } from './core/words.ts';
export { type Job, type JobInput, parseJob } from './formats/job.ts';
export { render, renderBlocks } from './render.ts';
