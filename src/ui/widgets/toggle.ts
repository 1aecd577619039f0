import Nexus from 'nexusui';
import { el } from '../dom.ts';
import { type Binding, change, showAvailability } from './binding.ts';
import { attempt } from './notice.ts';

/** A NexusUI toggle inside a real button, which brings the keyboard and the ARIA that it lacks. */
export function toggle(binding: Binding<boolean>): HTMLButtonElement {
  const face = el('span', { class: 'face', 'aria-hidden': 'true' });
  const widget = new Nexus.Toggle(face, { size: [34, 17] });
  const button = el(
    'button',
    {
      type: 'button',
      class: 'toggle',
      role: 'switch',
      title: binding.field.help,
      onclick: () => attempt(() => change(binding, !binding.get())),
    },
    face,
    binding.field.label,
  );
  binding.watch(() => {
    if (widget.state !== binding.get()) widget.state = binding.get();
    button.setAttribute('aria-checked', String(binding.get()));
  });
  showAvailability(binding, button);
  return button;
}
