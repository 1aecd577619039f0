export { type OscillatorOptions, PhasewheelOscillator } from './oscillator.ts';
export { PhasewheelSynth, type SynthOptions } from './synth.ts';
