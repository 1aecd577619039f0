export { type OscillatorOptions, PhasewheelOscillator } from './oscillator.ts';
export { PhasewheelSynth } from './synth.ts';
export type { SynthOptions } from './synth-options.ts';
