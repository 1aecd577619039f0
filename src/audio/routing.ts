import { InputError, quote } from '../base/errors.ts';
import type { ToneContext } from './host.ts';

/** A node, `Signal` or `Param` of Tone.js. */
export interface ToneDestination {
  /** The Tone.js context that it plays in. */
  readonly context: ToneContext;
  /** What takes its input. */
  readonly input: unknown;
}

function isTone(value: unknown): value is ToneDestination {
  return (value as Partial<ToneDestination> | null | undefined)?.context?.rawContext !== undefined;
}

/** The AudioNode or AudioParam that takes the input of a Tone.js object. Anything else is returned as it is. */
function inputOf(destination: unknown, context: BaseAudioContext): unknown {
  if (!isTone(destination)) return destination;
  if (destination.context.rawContext !== context) {
    throw new InputError(
      'destination plays in a Tone.js context that this node does not: make the node with Tone.getContext()',
    );
  }
  if (!destination.input) throw new InputError('destination is a Tone.js object that has no input');
  return inputOf(destination.input, context);
}

/** Calls an AudioNode's `connect` or `disconnect`, which knows nothing of Tone.js, and whose TypeError names no argument. */
export function route(source: AudioNode, method: 'connect' | 'disconnect', given: unknown[]): void {
  const resolved = given.map((each, index) => (index === 0 ? inputOf(each, source.context) : each));
  try {
    Reflect.apply(source[method], source, resolved);
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    throw new InputError(
      `destination must be an AudioNode or an AudioParam, with any indices after it, not ${quote(given[0])}`,
    );
  }
}
