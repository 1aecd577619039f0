import type { Page } from '../page.ts';
import type { Workspaces } from './workspaces.ts';
import './shell.css';
import iconUrl from '../../../assets/icon.svg?no-inline';
import type { Engine } from '../../engine/engine.ts';
import { bind } from '../bindings.ts';
import { el, setText, withClass } from '../dom.ts';
import { ditherSwitch, errorOnlySwitch } from '../screen/controls.ts';
import { button } from '../widgets/button.ts';
import { dial } from '../widgets/dial.ts';
import { div } from '../widgets/layout.ts';
import { badgeRow } from './badges.ts';
import { moreMenu } from './more.ts';
import { recordButton, recordingBar, replayBar } from './takes.ts';
import { undoButtons } from './undo.ts';
import { wordDisplay } from './words.ts';

function powerButton({ status, sources }: Engine, workspaces: Workspaces): HTMLElement {
  const press = (): unknown => (status.state.running ? sources.stopAudio() : workspaces.startAudio());
  const power = button('', press, { freesSpace: true });
  status.watch(['running'], ({ running }) => {
    setText(power, running ? 'Stop audio' : 'Start audio');
    power.classList.toggle('primary', !running);
  });
  return withClass(power, 'power');
}

/** What stays in view in every workspace. */
export function header(page: Page, context: AudioContext, workspaceTabs: HTMLElement): HTMLElement {
  const { engine, workspaces } = page;
  const icon = el('img', { src: iconUrl, alt: '', width: 26, height: 26 });
  return el(
    'header',
    { class: 'masthead' },
    div(
      'line masthead-row',
      el('h1', { class: 'line' }, icon, el('span', {}, 'Phasewheel')),
      workspaceTabs,
      div(
        'line transport',
        powerButton(engine, workspaces),
        ditherSwitch(engine),
        errorOnlySwitch(engine),
        recordButton(engine),
      ),
      withClass(dial(bind(engine, 'volume'), { step: 1, size: 28 }), 'inline'),
      undoButtons(engine.settings),
      moreMenu(page, context),
    ),
    div(
      'line masthead-row',
      wordDisplay(engine),
      div('activity', badgeRow(engine), replayBar(engine, workspaces), recordingBar(engine, workspaces)),
    ),
  );
}
