import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

/** The selectors that no other rule encloses. */
function outerSelectors(css) {
  const selectors = [];
  const open = [];
  for (const [, text, mark] of css.replace(/\/\*.*?\*\//gs, '').matchAll(/([^{};]*)([{};])/g)) {
    const head = text.trim();
    if (mark === '}') open.pop();
    if (mark !== '{') continue;
    if (!head.startsWith('@') && open.every((outer) => outer.startsWith('@media')))
      selectors.push(...head.split(/,\s*(?![^(]*\))/));
    open.push(head);
  }
  return selectors;
}

test.each(['learn', 'play', 'radio', 'bench'])('the styles of %s reach no other workspace', (name) => {
  const folder = new URL(`../../../src/ui/${name}/`, import.meta.url);
  const selectors = readdirSync(folder, { recursive: true })
    .filter((file) => file.endsWith('.css'))
    .flatMap((file) => outerSelectors(readFileSync(new URL(file, folder), 'utf8')));
  const scoped = new RegExp(`^((main )?\\.workspace|:where\\()?\\.${name}(?![\\w-])`);
  expect(selectors.length).toBeGreaterThan(0);
  expect(selectors.filter((selector) => !scoped.test(selector))).toEqual([]);
});
