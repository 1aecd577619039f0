import { el } from '../dom.ts';
import { div } from '../widgets/layout.ts';

export function paragraphs(texts: string[]): HTMLElement {
  const marked = (text: string) => text.split('**').map((part, k) => (k % 2 ? el('strong', {}, part) : part));
  return div('prose', ...texts.map((text) => el('p', {}, ...marked(text))));
}

export function welcomeView(): HTMLElement {
  return paragraphs([
    'A **direct digital synthesizer**, or DDS, makes a tone from just a counter and a table. One tunes nearly every modern radio, and one is running in this page.',
    'Press **Start audio** at the top. The tall line on the screen is the tone. The shorter ones are **spurs**: stray tones that the DDS adds, because its table is small.',
    'Then switch **Dither** on, and watch them melt into noise.',
    'The lessons build a DDS one part at a time, and end with a test of your own ears. Each plays at once, on settings of its own, so yours stay as you left them.',
  ]);
}
