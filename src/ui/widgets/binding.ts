import { InputError } from '../../base/errors.ts';
import type { Field } from '../../base/fields.ts';
import type { Store } from '../../engine/store.ts';

/** The least that a widget needs of a field. */
type Caption = Pick<Field, 'label' | 'help' | 'symbol'> & { choices?: readonly string[] };

/** Whether a control applies just now. */
export interface Availability {
  /** Why it is disabled; undefined if it is not. */
  whyNot?(): string | undefined;
  /** Calls `listener` now, and whenever that or the control's value may have changed. */
  watch(listener: () => void): void;
}

/** A value that a widget shows and changes. */
export interface Binding<Value, F extends Caption = Caption> extends Availability {
  /** The value's key in its store, if it has one. */
  key?: string;
  field: F;
  get(): Value;
  /** Throws, or rejects with, an InputError to refuse. */
  set(value: Value): unknown;
}

/** A value in any store, such as a panel's own. */
export function bindTo<State extends object, Key extends keyof State & string, F extends Caption>(
  store: Store<State>,
  key: Key,
  field: F,
): Binding<State[Key], F> {
  return {
    field,
    get: () => store.state[key],
    set: (value) => store.set({ [key]: value } as unknown as Partial<State>),
    watch: (listener) => store.watch([key], listener),
  };
}

/** Calls `listener` now, and at every change in any of the stores. */
export function watchAll(
  stores: { watch(keys: 'all', listener: () => void): void }[],
  listener: () => void,
): void {
  for (const store of stores) store.watch('all', listener);
}

/** A control that also follows these keys of a store. */
export function alsoWatching<Control extends Availability, State extends object>(
  control: Control,
  store: Store<State>,
  keys: (keyof State)[],
): Control {
  const watch = (listener: () => void): void => {
    control.watch(listener);
    store.watch(keys, listener);
  };
  return { ...control, watch };
}

/** Throws the reason, if the control is disabled. */
export function checkAvailable({ whyNot }: Pick<Availability, 'whyNot'>): void {
  const reason = whyNot?.();
  if (reason) throw new InputError(reason);
}

export function change<Value>(binding: Binding<Value>, value: Value): unknown {
  checkAvailable(binding);
  return binding.set(value);
}

/**
 * Dims `root` and marks its `inputs` while the control does not apply, with the reason as its tooltip. They keep
 * the focus, which `disabled` would take away in mid-note, and using one shows the reason.
 */
export function showAvailability(source: Availability, root: HTMLElement, inputs: Element[] = [root]): void {
  const { title } = root;
  let shown: string | undefined;
  source.watch(() => {
    const reason = source.whyNot?.();
    if (reason === shown) return;
    shown = reason;
    root.title = reason ?? title;
    root.classList.toggle('unavailable', reason !== undefined);
    for (const input of inputs) {
      input.ariaDisabled = reason ? 'true' : null;
      input.ariaDescription = reason ?? null;
      if (input.matches('[type=text]')) input.toggleAttribute('readonly', reason !== undefined);
    }
  });
}
