// The part of AudioWorkletGlobalScope that the processors use. TypeScript's DOM library lacks it.
/** A BigInt in node-web-audio-api. */
declare const currentFrame: number | bigint;
/** Missing where a block is always 128 samples. */
declare const renderQuantumSize: number | undefined;
declare const sampleRate: number;
declare class AudioWorkletProcessor {
  readonly port: MessagePort;
}
declare function registerProcessor(
  name: string,
  processor: new (options: never) => AudioWorkletProcessor,
): void;
