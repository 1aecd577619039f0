import { NcoProcessor } from './nco-processor.ts';
import { OscillatorProcessor } from './oscillator-processor.ts';
import { SynthProcessor } from './synth-processor.ts';
import { TapProcessor } from './tap-processor.ts';

registerProcessor('phasewheel-nco', NcoProcessor);
registerProcessor('phasewheel-tap', TapProcessor);
registerProcessor('phasewheel-oscillator', OscillatorProcessor);
registerProcessor('phasewheel-synth', SynthProcessor);
