import './panel.css';
import { el, setText } from '../../dom.ts';
import { bindTo } from '../../widgets/binding.ts';
import { button } from '../../widgets/button.ts';
import { segments } from '../../widgets/choice.ts';
import { isTyping } from '../../widgets/keys.ts';
import { div, hint, row, stack } from '../../widgets/layout.ts';
import type { BlindTest, TestKind } from './blind-test.ts';
import { resultOf } from './result.ts';
import { nextBits, ROUNDS, SOUNDS } from './staircase.ts';

const NAMES = ['X', 'Y', 'Z'];

function roundView(test: BlindTest): HTMLElement {
  const progress = el('p', { class: 'progress', role: 'status' });
  const availability = {
    whyNot: () => (test.state.heard.length < SOUNDS ? 'Listen to all three first.' : undefined),
    watch: (listener: () => void) => test.watch(['heard'], listener),
  };
  const sounds = NAMES.map((name, k) => button(name, () => test.listen(k), { name: `Listen to ${name}` }));
  const answers = NAMES.map((name, k) => button(`${name} differs`, () => test.answer(k), { availability }));
  test.watch('all', ({ rounds, playing, underWay }) => {
    if (!underWay) return;
    const last = rounds.length > 0 ? (rounds[rounds.length - 1].right ? 'Right. ' : 'Missed. ') : '';
    setText(progress, `${last}Round ${rounds.length + 1} of ${ROUNDS}, at B = ${nextBits(rounds)}.`);
    for (const [k, sound] of sounds.entries()) sound.ariaPressed = String(k === playing);
  });
  // The letters on these buttons would otherwise play a note or shift the octave.
  const pressByLetter = (event: KeyboardEvent): void => {
    const sound = sounds[NAMES.indexOf(event.key?.toUpperCase())];
    if (!sound?.offsetParent || event.ctrlKey || event.metaKey || event.altKey || isTyping(event)) return;
    event.stopPropagation();
    if (!event.repeat) sound.click();
  };
  document.addEventListener('keydown', pressByLetter);
  return div(
    'stack round',
    progress,
    div('three to-hear', ...sounds),
    div('three', ...answers),
    hint(
      'Hear all three as often as you like, with the buttons or their keys. Then pick the odd one. If you cannot tell, guess.',
    ),
    row(button('End the test', () => test.stop())),
  );
}

/** The choice of test, its rounds and its result. */
export function blindPanel(test: BlindTest): HTMLElement {
  const kind = bindTo(test, 'kind', { label: 'Tell apart', help: 'what the odd one differs in' });
  const start = button('Start the test', () => test.start(), { kind: 'primary' });
  const [headline, detail] = [el('strong'), el('span')];
  const result = el('p', { class: 'note result', tabindex: -1 }, headline, detail);
  const choice = segments<TestKind>({ ...kind, set: (value) => test.set({ kind: value, rounds: [] }) }, [
    ['spurs', 'spurs or clean'],
    ['dither', 'dither or none'],
  ]);
  const [setUp, round] = [stack(result, row(choice, start)), roundView(test)];
  const panel = div('blind', setUp, round);
  test.watch(['underWay', 'kind'], ({ underWay, rounds, kind }) => {
    const swapsFocus = (underWay ? setUp : round).contains(document.activeElement);
    setUp.hidden = underWay;
    round.hidden = !underWay;
    result.hidden = rounds.length < ROUNDS;
    if (!result.hidden) [headline.textContent, detail.textContent] = resultOf(kind, rounds);
    if (swapsFocus) (underWay ? round.querySelector('button') : result.hidden ? start : result)?.focus();
  });
  return panel;
}
