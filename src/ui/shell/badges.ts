import { badgesOf, watchBadges } from '../../engine/badges.ts';
import type { Engine } from '../../engine/engine.ts';
import { setText, withClass } from '../dom.ts';
import { button } from '../widgets/button.ts';
import { group } from '../widgets/layout.ts';

/** One button for each thing that still alters the sound. Pressing it ends that. */
export function badgeRow(engine: Engine): HTMLElement {
  const badgeList = group('line badges', 'What alters the sound');
  const shown = new Map<string, HTMLElement>();
  const create = (name: string, clear: () => void): HTMLElement => {
    const badge = withClass(button('', clear, { help: 'Press to end this' }), 'badge');
    badge.dataset.badge = name;
    shown.set(name, badge);
    badgeList.append(badge);
    return badge;
  };
  watchBadges(engine, () => {
    const badges = badgesOf(engine);
    for (const [name, badge] of shown) {
      if (badges.some((each) => each.name === name)) continue;
      badge.remove();
      shown.delete(name);
    }
    for (const { name, text, clear } of badges) setText(shown.get(name) ?? create(name, clear), text);
  });
  return badgeList;
}
