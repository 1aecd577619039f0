import { InputError } from '../../base/errors.ts';
import { el } from '../dom.ts';
import { COLORS } from '../styles/colors.ts';
import { download } from '../widgets/download.ts';

/** Saves the display as a PNG: its plot, and each piece of its text where it stands. */
export async function savePicture(display: HTMLElement, plot: HTMLCanvasElement | undefined): Promise<void> {
  const origin = display.getBoundingClientRect();
  const canvas = el('canvas', {
    width: origin.width * devicePixelRatio,
    height: origin.height * devicePixelRatio,
  });
  const pen = canvas.getContext('2d') as CanvasRenderingContext2D;
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.translate(-origin.left, -origin.top);
  pen.fillStyle = COLORS.screen;
  pen.fillRect(origin.left, origin.top, origin.width, origin.height);
  const box = plot?.getBoundingClientRect();
  if (plot && box) pen.drawImage(plot, box.left, box.top, box.width, box.height);

  pen.textBaseline = 'middle';
  const texts = document.createTreeWalker(display, NodeFilter.SHOW_TEXT);
  for (let text = texts.nextNode(); text?.parentElement; text = texts.nextNode()) {
    const { color, fontSize, fontFamily, fontWeight, textTransform, clipPath } = getComputedStyle(
      text.parentElement,
    );
    if (text.parentElement.closest('button') || clipPath !== 'none') continue;
    Object.assign(pen, { fillStyle: color, font: `${fontWeight} ${fontSize} ${fontFamily}` });
    // Word by word, since a line may have wrapped.
    for (const { 0: word, index } of text.textContent?.matchAll(/\S+/g) ?? []) {
      const range = new Range();
      range.setStart(text, index);
      range.setEnd(text, index + word.length);
      const { left, top, width, height } = range.getBoundingClientRect();
      if (width > 0)
        pen.fillText(textTransform === 'uppercase' ? word.toUpperCase() : word, left, top + height / 2);
    }
  }
  const blob = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  if (!blob) throw new InputError('The browser would not make the picture.');
  download('phasewheel-spectrum.png', [blob]);
}
