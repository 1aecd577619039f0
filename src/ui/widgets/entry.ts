import type { NumberField } from '../../base/fields.ts';
import { formatQuantity, parseField } from '../../base/quantity.ts';
import { el } from '../dom.ts';
import { type Binding, change, showAvailability } from './binding.ts';
import { caption } from './layout.ts';
import { attempt } from './notice.ts';

/** How a value is shown and typed. `parse` throws an InputError to refuse. */
export interface Notation<Value> {
  format(value: Value): string;
  parse(typed: string): Value;
}

export function numberNotation(field: NumberField): Notation<number> {
  return {
    format: (value) =>
      `${Number(value.toPrecision(field.integer ? 16 : 4))}${field.unit ? ` ${field.unit}` : ''}`,
    parse: (typed) => parseField(field.label, field, typed),
  };
}

/** A box that takes a typed value on leaving, and goes back if it is refused. Enter leaves it, so the keys play again. */
export function entryBox<Value>(
  binding: Binding<Value>,
  notation: Notation<Value>,
  name?: string,
): HTMLInputElement {
  let shown: string | undefined;
  const show = (): void => {
    shown = notation.format(binding.get());
    input.value = shown;
  };
  const input = el('input', {
    type: 'text',
    class: 'entry',
    autocomplete: 'off',
    autocapitalize: 'off',
    spellcheck: 'false',
    'aria-label': name,
    onfocus: () => input.select(),
    onkeydown: ({ key }: KeyboardEvent) => key === 'Enter' && input.blur(),
    onchange: () => {
      attempt(() => change(binding, notation.parse(input.value)));
      show();
    },
  });
  // A change elsewhere must not wipe what is being typed.
  binding.watch(() => notation.format(binding.get()) !== shown && show());
  return input;
}

/** A labelled box for any value. */
export function entry<Value>(binding: Binding<Value>, notation: Notation<Value>): HTMLElement {
  const { label, symbol, help } = binding.field;
  const box = entryBox(binding, notation);
  const root = el('label', { class: 'control', title: help }, caption(label, symbol), box);
  showAvailability(binding, root, [root, box]);
  return root;
}

/** A labelled box for a number, read as people type it. */
export function numberEntry(
  binding: Binding<number, NumberField>,
  notation: Partial<Notation<number>> = {},
): HTMLElement {
  return entry(binding, { ...numberNotation(binding.field), ...notation });
}

/** A number box that shows every digit of a frequency, with its prefix. */
export function hertzEntry(binding: Binding<number, NumberField>): HTMLElement {
  return numberEntry(binding, { format: (frequency) => formatQuantity(frequency, 'Hz', 12) });
}
