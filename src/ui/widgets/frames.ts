/** Every second frame of a 60 Hz screen, which leaves time for the sound. */
const FRAME_MS = 30;

/** Returns a function that asks for one call of `paint`, in the next frame in which the element can be seen. A change of size asks too. */
export function onDemand(element: HTMLElement, paint: () => void): () => void {
  let [wanted, shown, requested, lastFrame] = [true, false, false, 0];
  const frame = (time: number): void => {
    requested = false;
    // A hidden tab gets no frames, and a hidden element needs none until it is shown again.
    if (!shown) return;
    if (time - lastFrame >= FRAME_MS && !document.hidden) {
      [wanted, lastFrame] = [false, time];
      paint();
    }
    request();
  };
  const request = (): void => {
    if (!wanted || !shown || requested) return;
    requested = true;
    requestAnimationFrame(frame);
  };
  new ResizeObserver((entries) => {
    shown = entries.every(({ contentRect }) => contentRect.width > 0);
    wanted = true;
    request();
  }).observe(element);
  return () => {
    wanted = true;
    request();
  };
}

/** Calls `paint` about 30 times a second, or once in `intervalMs`, but only while the element and the browser's tab are shown. */
export function everyFrame(element: HTMLElement, paint: () => void, intervalMs = 0): void {
  let due = 0;
  const again = onDemand(element, () => {
    again();
    if (performance.now() < due) return;
    due = performance.now() + intervalMs;
    paint();
  });
}
