import bundledWorkletUrl from '../../worklets/index.ts?worker&url';
import { messageOf } from '../core/errors.ts';

/** What we need of a Tone.js context, whose nodes are wrappers that only it can make. */
export interface ToneContext {
  rawContext: unknown;
  createAudioWorkletNode(name: string, options?: AudioWorkletNodeOptions): AudioWorkletNode;
}

/** An AudioContext, an OfflineAudioContext or a Tone.js context. */
export type AudioHost = BaseAudioContext | ToneContext;

export function contextOf(host: AudioHost): BaseAudioContext {
  return 'rawContext' in host ? (host.rawContext as BaseAudioContext) : host;
}

/** Why worklets cannot run here and what to do about it; undefined if they can. */
export function missingSupport(): string | undefined {
  if (globalThis.isSecureContext === false) {
    return 'AudioWorklet needs a secure context, and this page is not one. Open it over https or from localhost.';
  }
  if (typeof AudioWorkletNode === 'undefined' || !('audioWorklet' in BaseAudioContext.prototype)) {
    return 'This browser has no AudioWorklet. Use a current Chrome, Edge, Firefox or Safari.';
  }
  return undefined;
}

const modules = new WeakMap<BaseAudioContext, Map<string, Promise<void>>>();

function loadModule(context: BaseAudioContext, url: string): Promise<void> {
  const loaded = modules.get(context) ?? new Map<string, Promise<void>>();
  modules.set(context, loaded);
  const loading =
    loaded.get(url) ??
    context.audioWorklet.addModule(url).catch((error: unknown) => {
      loaded.delete(url);
      throw new Error(`The worklet did not load from ${url}: ${messageOf(error)}`);
    });
  loaded.set(url, loading);
  return loading;
}

export async function createWorkletNode(
  host: AudioHost,
  name: string,
  options: AudioWorkletNodeOptions,
  workletUrl: string | URL = bundledWorkletUrl,
): Promise<AudioWorkletNode> {
  const missing = missingSupport();
  if (missing) throw new Error(missing);
  await loadModule(contextOf(host), String(workletUrl));
  return 'rawContext' in host
    ? host.createAudioWorkletNode(name, options)
    : new AudioWorkletNode(host, name, options);
}
