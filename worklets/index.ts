import { NcoProcessor } from './nco-processor.ts';
import { TapProcessor } from './tap-processor.ts';

registerProcessor('phasewheel-nco', NcoProcessor);
registerProcessor('phasewheel-tap', TapProcessor);
