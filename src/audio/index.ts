export type { VoiceSettings } from '../instrument/voice-settings.ts';
export { PhasewheelNode } from './phasewheel-node.ts';
export type { SampleBlock } from './protocol.ts';
export type { SourceOptions, SourceSettings } from './source-node.ts';
export { PhasewheelSynthNode } from './synth-node.ts';
