import { Emitter } from '../../engine/store.ts';

/** Every second frame of a 60 Hz screen, which leaves time for the sound. */
const FRAME_MS = 30;

/** Returns a function that asks for one call of `paint`, in the next frame in which the element can be seen. A change of size asks too. */
export function onDemand(element: HTMLElement, paint: () => void): () => void {
  let [wanted, shown, requested, lastFrame] = [true, false, false, 0];
  const frame = (time: number): void => {
    requested = false;
    // The observer hears that the element is hidden only after this frame.
    if (!shown || document.hidden || element.clientWidth === 0) return;
    if (time - lastFrame >= FRAME_MS) {
      [wanted, lastFrame] = [false, time];
      paint();
    }
    request();
  };
  const request = (): void => {
    if (!wanted || !shown || document.hidden || requested) return;
    requested = true;
    requestAnimationFrame(frame);
  };
  new ResizeObserver((entries) => {
    shown = entries.every(({ contentRect }) => contentRect.width > 0);
    wanted = true;
    request();
  }).observe(element);
  document.addEventListener('visibilitychange', request);
  return () => {
    wanted = true;
    request();
  };
}

const refreshes = new Emitter<void>();

/** Has all that `everyFrame` paints painted once more. The page calls it for new samples, and for a change of a setting or a menu. */
export function refreshPlots(): void {
  refreshes.emit();
}

/**
 * Calls `paint` after each `refreshPlots`, which is about 30 times a second while audio runs, but at most once in
 * `intervalMs`, and only while the element and the browser's tab are shown.
 */
export function everyFrame(element: HTMLElement, paint: () => void, intervalMs = 0): void {
  let [resting, missed] = [false, false];
  const request = onDemand(element, () => {
    paint();
    if (intervalMs === 0) return;
    [resting, missed] = [true, false];
    setTimeout(() => {
      resting = false;
      if (missed) request();
    }, intervalMs);
  });
  refreshes.listen(() => {
    if (resting) missed = true;
    else request();
  });
}
