// The engine's settings and rules, in the form that widgets take.
import { type ControlName, whyNot } from '../engine/applicability.ts';
import type { Engine } from '../engine/engine.ts';
import { PAGE_FIELDS, type PageSettings, type SettingKey } from '../engine/settings/fields.ts';
import type { Availability, Binding } from './widgets/binding.ts';

/** Disables a control while it does not apply to what is sounding. */
export function availabilityOf(engine: Engine, control: ControlName): Required<Availability> {
  return {
    whyNot: () => whyNot(engine, control),
    watch(listener) {
      engine.status.watch(['source'], listener);
      engine.listening.watch(['disguise'], listener);
    },
  };
}

/** A setting of the page. `also` names the others that the way it is shown depends on. */
export function bind<Key extends SettingKey>(
  engine: Engine,
  key: Key,
  also: SettingKey[] = [],
): Binding<PageSettings[Key], (typeof PAGE_FIELDS)[Key]> {
  const availability = availabilityOf(engine, key);
  return {
    key,
    field: PAGE_FIELDS[key],
    get: () => engine.inForce[key],
    set: (value) => engine.settings.set({ [key]: value }),
    whyNot: availability.whyNot,
    watch(listener) {
      engine.settings.watch([key, ...also], listener);
      availability.watch(listener);
      // The AD9837's frequency is known only from its words.
      if (key === 'cycles')
        engine.monitor.sounding.watch(['words'], ({ lead }) => lead === 'chip' && listener());
    },
  };
}
