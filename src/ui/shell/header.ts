import './shell.css';
import iconUrl from '../../../assets/icon.svg?no-inline';
import type { Engine } from '../../engine/engine.ts';
import { el, setText } from '../dom.ts';
import { bind } from '../page.ts';
import { ditherSwitch, errorOnlySwitch } from '../screen/controls.ts';
import { button } from '../widgets/button.ts';
import { dial } from '../widgets/dial.ts';
import { badgeRow } from './badges.ts';
import { moreMenu } from './more.ts';
import { recordButton, recordingBar, replayBar } from './takes.ts';
import { undoButtons } from './undo.ts';
import { wordDisplay } from './words.ts';

function powerButton({ status, sources, tone }: Engine): HTMLElement {
  const power = button('', () => (status.state.running ? sources.stopAudio() : tone.play()), {
    freesSpace: true,
  });
  power.classList.add('power');
  status.watch(['running'], ({ running }) => {
    setText(power, running ? 'Stop audio' : 'Start audio');
    power.classList.toggle('primary', !running);
  });
  return power;
}

/** What stays in view in every workspace. */
export function header(engine: Engine, context: AudioContext, workspaceTabs: HTMLElement): HTMLElement {
  const volume = dial(bind(engine, 'volume'), { step: 1, size: 28 });
  volume.classList.add('inline');
  return el(
    'header',
    { class: 'masthead' },
    el(
      'div',
      { class: 'masthead-row' },
      el('h1', {}, el('img', { src: iconUrl, alt: '', width: 26, height: 26 }), el('span', {}, 'Phasewheel')),
      workspaceTabs,
      el(
        'div',
        { class: 'transport' },
        powerButton(engine),
        ditherSwitch(engine),
        errorOnlySwitch(engine),
        recordButton(engine),
      ),
      volume,
      undoButtons(engine.settings),
      moreMenu(engine, context),
    ),
    el(
      'div',
      { class: 'masthead-row' },
      wordDisplay(engine),
      el('div', { class: 'activity' }, badgeRow(engine), replayBar(engine), recordingBar(engine)),
    ),
  );
}
