// Looks into the page's and the worklet's heaps through the DevTools protocol.
import type { CDPSession, Page, Protocol } from 'puppeteer-core';

export async function attachToHeaps(page: Page): Promise<{ page: CDPSession; worklet: CDPSession }> {
  const session = await page.createCDPSession();
  const worklet = new Promise<CDPSession>((resolve) => {
    session.on('Target.attachedToTarget', ({ sessionId, targetInfo }) => {
      if (targetInfo.type === 'worklet') resolve(session.connection()?.session(sessionId) as CDPSession);
    });
  });
  await session.send('Target.setAutoAttach', {
    autoAttach: true,
    waitForDebuggerOnStart: false,
    flatten: true,
  });
  return { page: session, worklet: await worklet };
}

/** Bytes that are still in use after a full collection. */
export async function liveBytes(session: CDPSession): Promise<number> {
  await session.send('HeapProfiler.collectGarbage');
  return (await session.send('Runtime.getHeapUsage')).usedSize;
}

function bytesUnderProcess(
  { callFrame, selfSize, children }: Protocol.HeapProfiler.SamplingHeapProfileNode,
  inside = false,
): number {
  const rendering = inside || callFrame.functionName === 'process';
  return children.reduce((sum, child) => sum + bytesUnderProcess(child, rendering), rendering ? selfSize : 0);
}

/** Bytes allocated inside the processors' `process` while `work` runs, garbage included. */
export async function bytesAllocatedRendering(
  worklet: CDPSession,
  work: () => Promise<unknown>,
): Promise<number> {
  await worklet.send('HeapProfiler.startSampling', {
    samplingInterval: 256,
    includeObjectsCollectedByMajorGC: true,
    includeObjectsCollectedByMinorGC: true,
  });
  await work();
  return bytesUnderProcess((await worklet.send('HeapProfiler.stopSampling')).profile.head);
}
