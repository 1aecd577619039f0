import type { Field } from '../../core/fields.ts';
import { PAGE_FIELDS, type PageSettings, type SettingKey } from '../state/fields.ts';
import { settings } from '../state/settings.ts';
import type { Store } from '../state/store.ts';

/** The least that a widget needs of a field. */
type Caption = Pick<Field, 'label' | 'help' | 'symbol'> & { choices?: readonly string[] };

/** A value that a widget shows and changes. */
export interface Binding<Value, F extends Caption = Caption> {
  /** The value's key in its store, if it has one. */
  key?: string;
  field: F;
  get(): Value;
  /** Throws, or rejects with, an InputError to refuse. */
  set(value: Value): unknown;
  /** Calls `listener` now, and whenever the value may have changed. */
  watch(listener: () => void): void;
}

/** A value in any store, such as a panel's own. */
export function bindTo<State extends object, Key extends keyof State & string, F extends Caption>(
  store: Store<State>,
  key: Key,
  field: F,
): Binding<State[Key], F> {
  return {
    key,
    field,
    get: () => store.state[key],
    set: (value) => store.set({ [key]: value } as unknown as Partial<State>),
    watch: (listener) => store.watch([key], listener),
  };
}

/** A setting of the page. */
export function bind<Key extends SettingKey>(
  key: Key,
): Binding<PageSettings[Key], (typeof PAGE_FIELDS)[Key]> {
  return bindTo(settings, key, PAGE_FIELDS[key]);
}
