import './sound-list.css';
import { messageOf } from '../../base/errors.ts';
import type { Engine } from '../../engine/engine.ts';
import { choiceOf, patchOf, settingsOf } from '../../engine/settings/patch.ts';
import { listSounds, type Patch } from '../../instrument/sounds.ts';
import { el, setText } from '../dom.ts';
import { button } from '../widgets/button.ts';
import { onDemand } from '../widgets/frames.ts';
import { div, section } from '../widgets/layout.ts';
import { attempt, notify } from '../widgets/notice.ts';
import { LONGEST_NAME, type OwnSound, readOwnSounds, STORAGE_KEY, writeOwnSound } from './own-sounds.ts';

type Listed = OwnSound & { description?: string };

const signature = ({ nco, voices, level }: Patch): string => JSON.stringify([nco, voices, level]);

function saveForm(engine: Engine, onsaved: (name: string) => void): HTMLElement {
  const name = el('input', {
    type: 'text',
    class: 'entry',
    maxlength: LONGEST_NAME,
    placeholder: 'Name yours',
    'aria-label': 'Name of your sound',
  });
  const save = (): void => {
    const typed = name.value.trim();
    writeOwnSound(localStorage, typed, patchOf(engine.settings.state));
    notify(`${typed} is saved in this browser.`);
    name.value = '';
    name.blur();
    onsaved(typed);
  };
  name.addEventListener('keydown', ({ key }) => key === 'Enter' && attempt(save));
  return div('save-sound', name, button('Save', save, { name: 'Save sound' }));
}

/** The named sounds and the user's own. The one that the settings match is highlighted. */
export function soundList(engine: Engine): HTMLElement {
  const { settings } = engine;
  const list = el('ul', { class: 'sound-list' });
  const [about, problem] = [el('p', { class: 'hint about' }), el('p', { class: 'problem' })];
  let items: { sound: Listed; signature: string; choose: HTMLElement }[] = [];
  let chosen: Listed | undefined;

  const highlight = onDemand(list, () => {
    const present = signature(patchOf(settings.state));
    const matching = items.filter((item) => item.signature === present);
    const match = matching.find(({ sound }) => sound.name === chosen?.name) ?? matching[0];
    chosen = match?.sound ?? chosen;
    for (const item of items) item.choose.ariaPressed = String(item === match);
    const changed = chosen
      ? `${chosen.name}, changed. Name it to keep it.`
      : 'The keys play the settings as they stand. Choose a sound, or name these to keep them.';
    setText(about, match ? (match.sound.description ?? 'One of your own.') : changed);
  });

  const itemOf = (sound: Listed): HTMLElement => {
    const choose = button(
      sound.name,
      () => {
        chosen = sound;
        settings.set(choiceOf(sound));
        highlight();
      },
      { help: sound.description },
    );
    items.push({ sound, signature: signature(sound), choose });
    const remove = (): void => {
      // Its settings stay in the controls, so that a slip can be saved again.
      settings.set(settingsOf(sound));
      writeOwnSound(localStorage, sound.name);
      notify(`${sound.name} is deleted. Its settings are still in the controls.`);
      reload();
    };
    if (sound.description) return el('li', {}, choose);
    return el('li', {}, choose, button('×', remove, { name: `Delete ${sound.name}`, kind: 'quiet' }));
  };

  const reload = (): void => {
    let own: OwnSound[] = [];
    try {
      const { sounds, problems } = readOwnSounds(localStorage);
      own = sounds;
      setText(problem, problems.join(' '));
    } catch (error) {
      setText(problem, messageOf(error));
    }
    items = [];
    list.replaceChildren(...[...own.toReversed(), ...listSounds()].map(itemOf));
    highlight();
  };
  reload();
  settings.watch('all', highlight);
  addEventListener('storage', ({ key }) => key === STORAGE_KEY && reload());
  const form = saveForm(engine, (name) => {
    reload();
    chosen = items.find(({ sound }) => sound.name === name)?.sound;
    list.scrollTo(0, 0);
  });
  return section('card sounds', 'Sounds', list, about, problem, form);
}
