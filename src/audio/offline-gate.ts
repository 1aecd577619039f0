/**
 * An offline render outruns the messages sent just before it. The gate makes a context's `startRendering`
 * and `resume` wait until the processors have answered them all, so that callers need not.
 */
class OfflineGate {
  /** What rendering waits for. */
  readonly beforeStart = new Set<Promise<unknown>>();
  /** What the rendered buffer waits for. */
  readonly beforeResult = new Set<Promise<unknown>>();

  constructor(context: OfflineAudioContext) {
    const startRendering = context.startRendering.bind(context);
    context.startRendering = async () => {
      await this.settled();
      const results = [...this.beforeResult];
      const buffer = await startRendering();
      await Promise.allSettled(results);
      return buffer;
    };
    const resume = context.resume?.bind(context);
    if (resume) context.resume = () => this.settled().then(resume);
  }

  private async settled(): Promise<void> {
    while (this.beforeStart.size > 0) {
      const work = [...this.beforeStart];
      this.beforeStart.clear();
      await Promise.allSettled(work);
    }
  }
}

const gates = new WeakMap<BaseAudioContext, OfflineGate>();

/** The gate of an offline context; undefined for a live one. */
export function offlineGate(context: BaseAudioContext): OfflineGate | undefined {
  if (!('startRendering' in context)) return undefined;
  if (!gates.has(context)) gates.set(context, new OfflineGate(context as OfflineAudioContext));
  return gates.get(context);
}
