/**
 * A WebAssembly memory hastens the next garbage collection, which takes longer with each context that the page has
 * had. That costs a few milliseconds, in which the plain NCO plays about this many samples.
 */
let samplesLeft = 2 ** 15;

/** Whether a source that will play `samples` of one NCO should do without the kernel. A context's sources share a budget. */
export function fitsPlainBudget(samples: number): boolean {
  if (samples > samplesLeft) return false;
  samplesLeft -= samples;
  return true;
}
