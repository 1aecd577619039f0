// Looks into the page's and the worklet's heaps through the DevTools protocol.
import type { CDPSession, Page, Protocol } from 'puppeteer-core';

/** Call it before the page makes its worklet. With `profiled`, every allocation there is sampled from the start. */
export async function watchHeaps(
  page: Page,
  profiled: boolean,
): Promise<{ page: CDPSession; worklet: Promise<CDPSession> }> {
  const session = await page.createCDPSession();
  const worklet = new Promise<CDPSession>((resolve) => {
    session.on('Target.attachedToTarget', async ({ sessionId, targetInfo }) => {
      const target = session.connection()?.session(sessionId) as CDPSession;
      if (targetInfo.type === 'worklet' && profiled) await startSampling(target);
      await target.send('Runtime.runIfWaitingForDebugger').catch(() => {});
      if (targetInfo.type === 'worklet') resolve(target);
    });
  });
  await session.send('Target.setAutoAttach', {
    autoAttach: true,
    waitForDebuggerOnStart: profiled,
    flatten: true,
  });
  return { page: session, worklet };
}

function startSampling(worklet: CDPSession): Promise<void> {
  return worklet.send('HeapProfiler.startSampling', {
    samplingInterval: 1024,
    includeObjectsCollectedByMajorGC: true,
    includeObjectsCollectedByMinorGC: true,
  });
}

/** Bytes that are still in use after a full collection. */
export async function liveBytes(session: CDPSession): Promise<number> {
  await session.send('HeapProfiler.collectGarbage');
  return (await session.send('Runtime.getHeapUsage')).usedSize;
}

function tallyRendering(
  { callFrame, selfSize, children }: Protocol.HeapProfiler.SamplingHeapProfileNode,
  bytes: Record<string, number>,
  inside: boolean,
): void {
  const { functionName } = callFrame;
  const rendering = inside || functionName === 'process';
  if (rendering && selfSize > 0) bytes[functionName] = (bytes[functionName] ?? 0) + selfSize;
  for (const child of children) tallyRendering(child, bytes, rendering);
}

/** Bytes that each function has allocated inside `process` since the last call, garbage included. */
export async function bytesAllocatedRendering(worklet: CDPSession): Promise<Record<string, number>> {
  const bytes = {};
  tallyRendering((await worklet.send('HeapProfiler.stopSampling')).profile.head, bytes, false);
  await startSampling(worklet);
  return bytes;
}
