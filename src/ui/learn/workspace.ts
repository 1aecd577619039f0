import './learn.css';
import './lesson.css';
import { Store } from '../../engine/store.ts';
import { el, setText } from '../dom.ts';
import type { Page } from '../page.ts';
import { bindTo } from '../widgets/binding.ts';
import { button } from '../widgets/button.ts';
import { figure } from '../widgets/canvas.ts';
import { segments } from '../widgets/choice.ts';
import { div, region } from '../widgets/layout.ts';
import { lazyScript, lazyView } from '../widgets/lazy.ts';
import type { LearnPage } from './controls.ts';
import { LESSONS, type Lesson } from './lessons.ts';
import { overview } from './pictures/overview.ts';
import { welcomeView } from './prose.ts';

/** The welcome comes before the lessons, and is none. */
const CHAPTERS: (Lesson | undefined)[] = [undefined, ...LESSONS];

const idOf = (lesson: Lesson | undefined): string => lesson?.id ?? 'welcome';

/** `shown` is what a phone has in view, where there is room for only one of them. */
type Place = Store<{ chapter: number; shown: 'picture' | 'spectrum' }>;

function lessonList(place: Place, open: (chapter: number) => void): HTMLElement {
  const buttons = CHAPTERS.map((lesson, k) => button(lesson?.title ?? 'Welcome', () => open(k)));
  place.watch(['chapter'], ({ chapter }) => {
    for (const [k, each] of buttons.entries()) each.ariaCurrent = k === chapter ? 'step' : null;
  });
  return el(
    'nav',
    { class: 'card lessons', 'aria-label': 'Lessons' },
    el('ol', {}, ...buttons.map((each) => el('li', {}, each))),
    el('a', { href: './manual/', target: '_blank' }, 'The whole manual'),
  );
}

function lessonCard(
  place: Place,
  open: (chapter: number) => void,
  body: HTMLElement,
  toBench: HTMLElement,
): HTMLElement {
  const turn = (label: string, by: number, end: string, kind?: 'primary'): HTMLElement =>
    button(label, () => open(place.state.chapter + by), {
      kind,
      name: `${label} lesson`,
      availability: {
        whyNot: () => (place.state.chapter + by in CHAPTERS ? undefined : end),
        watch: (listener) => place.watch(['chapter'], listener),
      },
    });
  const [number, title] = [el('p', { class: 'heading' }), el('h2', { 'aria-live': 'polite' })];
  const more = el('a', { target: '_blank' }, 'Read more in the manual');
  const shown = segments(bindTo(place, 'shown', { label: 'Show', help: 'what stays in view above' }), [
    ['picture', 'picture'],
    ['spectrum', 'spectrum'],
  ]);
  shown.classList.add('inline', 'shown');
  place.watch(['chapter'], ({ chapter }) => {
    const lesson = CHAPTERS[chapter];
    setText(number, lesson ? `Lesson ${chapter} of ${LESSONS.length}` : 'Welcome');
    setText(title, lesson?.title ?? 'Hear how a DDS works');
    more.href = `./manual/how-it-works.html${lesson ? `#${lesson.section}` : ''}`;
    shown.hidden = lesson?.spectrum === 'none';
  });
  const turns = [
    turn('Previous', -1, 'This is the beginning.'),
    turn('Next', 1, 'This is the last lesson.', 'primary'),
  ];
  return region(
    'card lesson',
    'Lesson',
    div('lesson-head', number, div('turns', ...turns), title, shown),
    body,
    div('lesson-foot', more, toBench),
  );
}

export function learnWorkspace(shared: Page): HTMLElement {
  const { engine, screen, settings, workspaces } = shared;
  const place: Place = new Store<Place['state']>({ chapter: 0, shown: 'spectrum' });
  const [body, figures] = [el('div'), div('figures-slot')];
  const picture = div('picture', figures, screen.slot());

  const built: { text: HTMLElement; pictures: HTMLElement[] }[] = [
    { text: welcomeView(), pictures: [figure('Inside a DDS', overview())] },
  ];
  const script = lazyScript('The lesson', () => import('./lesson-parts.ts'));
  let parts: (Awaited<ReturnType<typeof script>> & { page: LearnPage }) | undefined;
  const loading = lazyView(
    async () => {
      const exports = await script();
      parts = { ...exports, page: { ...shared, blindTest: new exports.BlindTest(engine) } };
      return el('div');
    },
    () => {
      show();
      focusSpaceKey();
    },
  );
  const show = (): void => {
    const { chapter, shown } = place.state;
    const lesson = CHAPTERS[chapter];
    const id = idOf(lesson);
    Object.assign(picture.dataset, { lesson: id, shown: lesson?.spectrum === 'none' ? 'alone' : shown });
    // A lesson is built when it is first opened, and kept, since its widgets watch the stores for good.
    if (lesson && parts)
      built[chapter] ??= {
        text: parts.lessonView(parts.page, lesson),
        pictures: parts.PICTURES[id](parts.page),
      };
    // The placeholder shows a failure.
    if (!built[chapter]) loading.load().catch(() => {});
    body.replaceChildren(built[chapter]?.text ?? loading.placeholder);
    figures.replaceChildren(...(built[chapter]?.pictures ?? []));
  };
  // Space would otherwise press the button that led here.
  const focusSpaceKey = (): void =>
    body.querySelector<HTMLElement>('.space-key')?.focus({ preventScroll: true });
  place.watch('all', show);

  settings.watch(['lesson'], (state) => {
    const lesson = LESSONS.find(({ id }) => id === state.lesson);
    const shown = !lesson || lesson.spectrum === 'first' ? 'spectrum' : 'picture';
    place.set({ chapter: CHAPTERS.indexOf(lesson), shown });
  });

  const open = (chapter: number): void => {
    workspaces.openLesson(idOf(CHAPTERS[chapter]));
    screen.reset();
    root.parentElement?.scrollTo(0, 0);
    focusSpaceKey();
  };

  // The browser's oscillator belongs to its lesson, and no other workspace explains it.
  const followOscillator = (): void => {
    const wanted = CHAPTERS[place.state.chapter]?.browserOscillator && settings.state.workspace === 'learn';
    engine.browserOscillator.setOn(Boolean(wanted) && engine.sources.current === 'tone');
  };
  settings.watch(['workspace'], followOscillator);
  engine.status.watch(['source'], followOscillator);
  place.watch(['chapter'], followOscillator);

  const toBench = button('Open in Bench', () => workspaces.takeLessonToBench(), {
    help: "Take this lesson's settings to Bench, in place of your own. Undo there brings yours back",
  });
  const root = div(
    'workspace learn',
    lessonList(place, open),
    lessonCard(place, open, body, toBench),
    picture,
  );
  return root;
}
