import { InputError } from '../base/errors.ts';
import { type AudioHost, contextOf, createWorkletNode, join } from './host.ts';
import { offlineGate } from './offline-gate.ts';
import { type Reply, TAP_FINISHED } from './protocol.ts';

interface Waiter {
  resolve(value: unknown): void;
  reject(error: Error): void;
}

/** The main thread's end of a processor. Commands may be sent at once; they arrive in order when it is up. */
export class ProcessorClient<Command extends { type: string }> {
  readonly context: BaseAudioContext;
  /** Rejects if the worklet cannot be loaded. */
  readonly node: Promise<AudioWorkletNode>;
  /** Resolves when the processor has answered for the first time. */
  readonly ready: Promise<void>;
  /** Whether `ready` has resolved. */
  isReady = false;
  /** Called if the processor crashes. */
  onerror: ((error: Error) => void) | null = null;
  private made: AudioWorkletNode | undefined;
  private readonly uses: ((node: AudioWorkletNode) => void)[] = [];
  private readonly disconnections: (() => void)[] = [];
  private readonly waiters = new Map<number, Waiter>();
  private lastId = 0;
  private ended: Error | undefined;
  private disposed = false;

  constructor(host: AudioHost, name: string, options: AudioWorkletNodeOptions, workletUrl?: string | URL) {
    this.context = contextOf(host);
    this.context.addEventListener('statechange', this.noticeClosing);
    this.node = createWorkletNode(host, name, options, workletUrl).then((node) => {
      node.port.onmessage = ({ data }) => this.receive(data);
      // Some versions of Chromium call only the handler property.
      node.onprocessorerror = () => this.crash();
      node.addEventListener('processorerror', () => this.crash());
      this.made = node;
      for (const use of this.uses.splice(0)) use(node);
      return node;
    });
    this.node.catch((error: Error) => this.end(error));
    // The offline gate handles the ping's own promise, which would hide a failure to load that no one awaits.
    this.ready = this.send({ type: 'ping' }).then();
  }

  /** Why the processor can no longer answer: it was disposed, crashed or never loaded, or its context is closed. */
  get failure(): Error | undefined {
    this.noticeClosing();
    return this.ended;
  }

  /** Resolves with the processor's answer, and rejects if it refuses or can no longer answer. */
  send<Value = void>(command: Command | { type: 'ping' }, transfer: Transferable[] = []): Promise<Value> {
    if (this.failure) return Promise.reject(this.failure);
    const id = ++this.lastId;
    const answer = this.expect<Value>(id);
    this.whenUp((node) => node.port.postMessage({ id, command }, transfer));
    offlineGate(this.context)?.beforeStart.add(answer);
    return answer;
  }

  /** The reply with this id. */
  expect<Value>(id: number): Promise<Value> {
    return new Promise((resolve, reject) =>
      this.waiters.set(id, { resolve: resolve as Waiter['resolve'], reject }),
    );
  }

  /** Calls `use` once the node exists. A failure to load reaches the caller through `ready` and `send`. */
  whenUp(use: (node: AudioWorkletNode) => void): void {
    if (this.made) use(this.made);
    else this.uses.push(use);
  }

  /** Connects `source` to one of the node's inputs, until the client is disposed. */
  feed(source: AudioNode, input = 0): void {
    this.whenUp((node) => this.disconnections.push(join(source, node, input)));
  }

  /** Connects the node to `destination`, until the client is disposed. */
  connect(destination: AudioNode): void {
    this.whenUp((node) => this.disconnections.push(join(node, destination)));
  }

  dispose(): void {
    if (this.disposed) return;
    this.disposed = true;
    // Commands that still await an answer resolve: the caller chose to dispose, so nothing has failed.
    for (const waiter of this.waiters.values()) waiter.resolve(undefined);
    this.end(new Error('The node has been disposed.'));
    this.whenUp((node) => {
      node.port.postMessage({ id: ++this.lastId, command: { type: 'dispose' } });
      node.port.onmessage = () => node.port.close();
      for (const disconnect of this.disconnections) disconnect();
      node.disconnect();
    });
  }

  private receive({ id, value, error }: Reply): void {
    this.isReady = true;
    const waiter = this.waiters.get(id);
    this.waiters.delete(id);
    if (error === undefined) waiter?.resolve(value);
    else waiter?.reject(new InputError(error));
  }

  private readonly noticeClosing = (): void => {
    if (this.ended || this.context.state !== 'closed') return;
    // A program that closes its context and never awaited `ready` should see no unhandled rejection.
    this.ready?.catch(() => {});
    // An offline context closes as its render ends, while a tap's samples may still be on their way.
    const tap = this.waiters.get(TAP_FINISHED);
    this.waiters.delete(TAP_FINISHED);
    this.end(new Error('The context is closed: make a new node on a new context.'));
    if (tap) this.waiters.set(TAP_FINISHED, tap);
  };

  private crash(): void {
    if (this.ended) return;
    const error = new Error('The audio processor stopped. Dispose of the node and make a new one.');
    this.end(error);
    this.onerror?.(error);
  }

  private end(reason: Error): void {
    this.ended = reason;
    this.context.removeEventListener('statechange', this.noticeClosing);
    for (const waiter of this.waiters.values()) waiter.reject(reason);
    this.waiters.clear();
  }
}
