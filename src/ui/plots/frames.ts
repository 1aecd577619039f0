const FRAME_MS = 30;

const painters: { element: HTMLElement; paint: () => void }[] = [];
let lastFrame = 0;
let request = 0;

function frame(time: number): void {
  request = requestAnimationFrame(frame);
  if (time - lastFrame < FRAME_MS) return;
  lastFrame = time;
  // All are asked before any paints, so that the page is laid out only once.
  for (const { paint } of painters.filter(({ element }) => element.offsetParent !== null)) paint();
}

function followVisibility(): void {
  cancelAnimationFrame(request);
  if (!document.hidden) request = requestAnimationFrame(frame);
}
document.addEventListener('visibilitychange', followVisibility);
followVisibility();

/** Calls `paint` about 30 times a second, but only while the element and the browser's tab are shown. */
export function everyFrame(element: HTMLElement, paint: () => void): void {
  painters.push({ element, paint });
}

/** Returns a function that asks for one call of `paint`, in the next frame in which the element is shown. */
export function onDemand(element: HTMLElement, paint: () => void): () => void {
  let wanted = true;
  everyFrame(element, () => {
    if (!wanted) return;
    wanted = false;
    paint();
  });
  return () => {
    wanted = true;
  };
}
