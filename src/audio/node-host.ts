/**
 * The AudioWorkletNode class of the copy of node-web-audio-api that made `context`, since that package sets no
 * globals. It is looked for among the loaded modules: an `import` would be followed by bundlers, and might find
 * another copy. Undefined in a browser.
 */
export function nodeHostClass(context: BaseAudioContext): typeof AudioWorkletNode | undefined {
  const loaded = globalThis.process?.getBuiltinModule?.('node:module').createRequire(process.execPath).cache;
  return Object.entries(loaded ?? {})
    .filter(([path]) => path.includes('node-web-audio-api'))
    .map(([, module]) => module?.exports)
    .find((host) => host?.AudioWorkletNode && context instanceof host.BaseAudioContext)?.AudioWorkletNode;
}
