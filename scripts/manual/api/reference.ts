import { marked } from 'marked';
import type { Reference } from '../site.ts';
import { type Code, type Entry, type Member, readDeclarations } from './declarations.ts';

/** The heading in docs/api.md for the types that cannot be imported. */
const UNEXPORTED = 'Other types';
const KINDS = { class: 'Classes', function: 'Functions', type: 'Types' };

const escaped = (text: string): string => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
const prose = (markdown: string): string => marked.parse(markdown, { async: false });

/** An entry's anchor is its name. Exports come first, so only a type that is not exported can need a number. */
function anchors(entries: Entry[]): Map<Entry, string> {
  return new Map(
    entries.map((entry, k) => {
      const namesakes = entries.slice(0, k).filter(({ name }) => name === entry.name).length;
      return [entry, namesakes > 0 ? `${entry.name}-${namesakes + 1}` : entry.name];
    }),
  );
}

/** The API reference, made from the source's types, doc comments and field declarations. */
export function apiReference(root: string): Reference {
  const entries = readDeclarations(root);
  const ids = anchors(entries);
  const link = (entry: Entry): string => `<a href="#${ids.get(entry)}">${entry.name}</a>`;
  const code = (form: Code): string =>
    `<code>${form.map((piece) => (typeof piece === 'string' ? escaped(piece) : link(piece))).join('')}</code>`;

  function article(entry: Entry): string {
    const id = ids.get(entry);
    const member = ({ name, forms, description }: Member): string =>
      `<dt id="${id}.${name}">${forms.map(code).join('<br>')}</dt><dd>${prose(description)}</dd>`;
    return `<article id="${id}">
<h3>${entry.name} <small>${entry.kind}</small></h3>
${entry.forms.map((form) => `<p class="form">${code(form)}</p>`).join('')}
<div>${prose(entry.description)}</div>
${entry.members.length > 0 ? `<dl>${entry.members.map(member).join('\n')}</dl>` : ''}
</article>`;
  }

  function section(module: string | undefined): string {
    const groups = Object.entries(KINDS)
      .map(([kind, title]) => ({
        title,
        group: entries
          .filter((entry) => entry.module === module && entry.kind === kind)
          .sort((a, b) => a.name.localeCompare(b.name, 'en')),
      }))
      .filter(({ group }) => group.length > 0);
    return [
      ...groups.map(({ title, group }) => `<p><b>${title}:</b> ${group.map(link).join(', ')}</p>`),
      ...groups.flatMap(({ group }) => group.map(article)),
    ].join('\n');
  }

  const modules = new Set(entries.map(({ module }) => module));
  return new Map([...modules].map((module) => [module ?? UNEXPORTED, section(module)]));
}
