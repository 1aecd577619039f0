import { el, uniqueId } from '../dom.ts';
import { type Binding, change, showAvailability } from './binding.ts';
import { caption, div } from './layout.ts';
import { attempt } from './notice.ts';

/** Values with the text shown for each. */
type Choices<Value> = readonly (readonly [Value, string])[];

function declaredChoices<Value>({ field }: Binding<Value>): Choices<Value> {
  return (field.choices ?? []).map((choice) => [choice as Value, choice]);
}

/** A change may take a moment, as a flip of A/B does, and the control must not jump back meanwhile. */
function choose<Value>(binding: Binding<Value>, value: Value, show: () => void): void {
  attempt(async () => {
    try {
      await change(binding, value);
    } finally {
      show();
    }
  });
}

/** A row of radio buttons, for a few choices. */
export function segments<Value>(binding: Binding<Value>, choices = declaredChoices(binding)): HTMLElement {
  const name = uniqueId();
  const show = (): void => {
    for (const [index, radio] of radios.entries()) radio.checked = choices[index][0] === binding.get();
  };
  const radios = choices.map(([value]) =>
    el('input', {
      type: 'radio',
      name,
      value: String(value),
      onchange: () => choose(binding, value, show),
    }),
  );
  binding.watch(show);
  const { label, help } = binding.field;
  const root = el(
    'div',
    { class: 'control', role: 'radiogroup', 'aria-label': label, title: help },
    caption(label),
    div('segments', ...radios.map((radio, k) => el('label', {}, radio, el('span', {}, choices[k][1])))),
  );
  showAvailability(binding, root, [root, ...radios]);
  return root;
}

/** A drop-down list. A value outside the choices shows as `other` words it. */
export function menu<Value>(
  binding: Binding<Value>,
  choices = declaredChoices(binding),
  other: (value: Value) => string = String,
): HTMLElement {
  const id = uniqueId();
  const unlisted = el('option', { hidden: true, disabled: true });
  const show = (): void => {
    const index = choices.findIndex(([value]) => value === binding.get());
    unlisted.textContent = index < 0 ? other(binding.get()) : '';
    select.selectedIndex = index < 0 ? choices.length : index;
  };
  const select = el(
    'select',
    { id, onchange: () => choose(binding, choices[select.selectedIndex][0], show) },
    ...choices.map(([value, text]) => el('option', { value: String(value) }, text)),
    unlisted,
  );
  binding.watch(show);
  const { label, help } = binding.field;
  const root = el(
    'div',
    { class: 'control', title: help },
    el('label', { class: 'label', for: id }, label),
    select,
  );
  showAvailability(binding, root, [root, select]);
  return root;
}
