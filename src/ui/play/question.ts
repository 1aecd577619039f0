import { el, uniqueId } from '../dom.ts';
import { button } from '../widgets/button.ts';
import { row } from '../widgets/layout.ts';

/** Asks before something is lost. Gives the answer that was pressed, or undefined for Cancel and Escape. */
export function ask(title: string, text: string, answers: string[]): Promise<string | undefined> {
  const [titleId, textId] = [uniqueId(), uniqueId()];
  const cancel = button('Cancel', () => dialog.close());
  // A second press of Enter must lose nothing.
  cancel.autofocus = true;
  const dialog: HTMLDialogElement = el(
    'dialog',
    { class: 'question stack', role: 'alertdialog', 'aria-labelledby': titleId, 'aria-describedby': textId },
    el('h2', { id: titleId }, title),
    el('p', { id: textId }, text),
    row(...answers.map((answer) => button(answer, () => dialog.close(answer))), cancel),
  );
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener('close', () => {
      dialog.remove();
      resolve(dialog.returnValue || undefined);
    });
  });
}
