import { InputError, quote } from '../base/errors.ts';
import { loadWorklet } from './load-worklet.ts';
import { nodeHostClass } from './node-host.ts';

/** The part of a Tone.js context that a node uses. Tone wraps the browser's nodes, so only it can make one. */
export interface ToneContext {
  /** The audio context inside Tone's. */
  rawContext: unknown;
  /** Makes a worklet node that Tone's other nodes can connect to. */
  createAudioWorkletNode(name: string, options?: AudioWorkletNodeOptions): AudioWorkletNode;
}

/** An AudioContext, an OfflineAudioContext, a Tone.js context or its `rawContext`. */
export type AudioHost = BaseAudioContext | ToneContext;

/** Tone's `rawContext` and its nodes come from standardized-audio-context, which keeps the browser's own here. */
interface Wrapper {
  _nativeContext?: BaseAudioContext;
  _nativeAudioNode?: AudioNode;
}

export function contextOf(host: AudioHost): BaseAudioContext {
  const context = ((host as Partial<ToneContext> | undefined)?.rawContext ?? host) as BaseAudioContext;
  if (typeof context?.createGain !== 'function') {
    throw new InputError(
      `context, the first argument, must be an AudioContext, an OfflineAudioContext or a Tone.js context, not ${quote(host)}`,
    );
  }
  return context;
}

/** Why worklets cannot run here and what to do about it; undefined if they can. */
export function missingSupport(): string | undefined {
  if (globalThis.isSecureContext === false) {
    return 'AudioWorklet needs a secure context, and this page is not one. Open it over https or from localhost.';
  }
  if (globalThis.AudioWorkletNode && 'audioWorklet' in (globalThis.BaseAudioContext?.prototype ?? {}))
    return undefined;
  return globalThis.process?.versions?.node
    ? "Node has no Web Audio of its own. Install node-web-audio-api, and make its classes global: Object.assign(globalThis, await import('node-web-audio-api'))."
    : 'This browser has no AudioWorklet. Use a current Chrome, Edge, Firefox or Safari.';
}

/** Tone makes no worklet node unless it takes Node for a secure window. */
function missingForTone(host: AudioHost): string | undefined {
  if (!('rawContext' in host) || (globalThis.self && globalThis.isSecureContext)) return undefined;
  return 'In Node, Tone.js needs these globals before it is imported: the classes of node-web-audio-api, and { window: globalThis, self: globalThis, isSecureContext: true }.';
}

/** On a `rawContext` the node is the browser's own, not a wrapper: connect it with `join`. */
export async function createWorkletNode(
  host: AudioHost,
  name: string,
  options: AudioWorkletNodeOptions,
  workletUrl?: string | URL,
): Promise<AudioWorkletNode> {
  const context = contextOf(host);
  // The wrapper's own loader needs blob: scripts, and makes each processor allocate on every block.
  const native = (context as Wrapper)._nativeContext ?? context;
  const NodeClass = nodeHostClass(native);
  const missing = NodeClass ? missingForTone(host) : missingSupport();
  if (missing) throw new Error(missing);
  await loadWorklet(native, workletUrl);
  return 'rawContext' in host
    ? host.createAudioWorkletNode(name, options)
    : new (NodeClass ?? AudioWorkletNode)(native, name, options);
}

const drains = new WeakMap<BaseAudioContext, AudioNode>();

/** Gives `node` a silent path to the destination, without which a browser may stop running it. */
export function keepRunning(node: AudioNode): void {
  const { context } = node;
  let drain = drains.get(context);
  if (!drain) {
    // No node of ours has a third channel, so that one is +0 throughout. A gain of 0 would give −0 too.
    drain = context.createChannelSplitter(3);
    drain.connect(context.destination, 2);
    drains.set(context, drain);
  }
  node.connect(drain);
}

/** Connects two nodes, either of which may be a wrapper. Returns a function that disconnects all that `from` feeds. */
export function join(from: AudioNode, to: AudioNode, input = 0): () => void {
  if (from.context === to.context) {
    from.connect(to, 0, input);
    return () => from.disconnect();
  }
  // A wrapper connects the browser's node only while it sees a path from a running source to the destination.
  // It cannot see a connection made behind its back, so each case below gives it the missing end of that path.
  const wrapped = (from as Wrapper)._nativeAudioNode;
  if (wrapped) {
    wrapped.connect(to, 0, input);
    keepRunning(from);
    return () => {
      wrapped.disconnect(to);
      from.disconnect();
    };
  }
  const silence = to.context.createConstantSource();
  silence.offset.value = 0;
  silence.start();
  silence.connect(to);
  from.connect((to as Wrapper)._nativeAudioNode ?? to, 0, input);
  return () => {
    silence.stop();
    from.disconnect();
  };
}
