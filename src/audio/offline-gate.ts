/**
 * An offline render outruns the messages sent just before it. The gate makes a context's `startRendering`
 * and `resume` wait until the processors have answered them all, so that callers need not.
 */
class OfflineGate {
  private readonly before = new Set<Promise<unknown>>();
  private readonly after = new Set<Promise<unknown>>();

  constructor(context: OfflineAudioContext) {
    const startRendering = context.startRendering.bind(context);
    context.startRendering = async () => {
      await this.settled();
      const results = [...this.after];
      const buffer = await startRendering();
      await Promise.allSettled(results);
      return buffer;
    };
    const resume = context.resume?.bind(context);
    if (resume) context.resume = () => this.settled().then(resume);
  }

  /** Rendering waits for `work`. */
  holdStart(work: Promise<unknown>): void {
    this.before.add(work);
  }

  /** The rendered buffer waits for `work`. */
  holdResult(work: Promise<unknown>): void {
    this.after.add(work);
  }

  private async settled(): Promise<void> {
    while (this.before.size > 0) {
      const work = [...this.before];
      this.before.clear();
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
