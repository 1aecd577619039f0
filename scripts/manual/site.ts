import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, posix } from 'node:path';
import { Marked, Renderer, type Tokens } from 'marked';
import { getHeadingList, gfmHeadingId } from 'marked-gfm-heading-id';

const STYLES = ['src/ui/styles/base.css', 'scripts/manual/manual.css'];
const INDEX = { path: 'index.html', title: 'Manual' };
export const REFERENCE_PATH = 'api.html';

/** The HTML of the API reference's entries, by the heading of docs/api.md that they go under. */
export type Reference = Map<string, string>;

/** Titles, and all else here but `path`, are HTML. */
interface ManualPage {
  path: string;
  title: string;
  body: string;
  sections: { id: string; text: string }[];
}

/** Where a link of the page `from` leads in the manual. Undefined for a file of the repository that is not served. */
function served(href: string, from: string): string | undefined {
  if (/^([a-z]+:|#)/i.test(href)) return href;
  const target = posix.join(posix.dirname(from), href);
  if (target.startsWith('../README.md')) return posix.relative(posix.dirname(from), INDEX.path);
  return target.startsWith('../') ? undefined : href.replace(/\.md(?=#|$)/, '.html');
}

function convert(name: string, markdown: string): ManualPage {
  const marked = new Marked(gfmHeadingId(), {
    renderer: {
      link(link: Tokens.Link) {
        const href = served(link.href, name);
        return href
          ? Renderer.prototype.link.call(this, { ...link, href })
          : this.parser.parseInline(link.tokens);
      },
    },
  });
  const body = marked.parse(markdown, { async: false });
  const headings = getHeadingList();
  return {
    path: name.replace(/\.md$/, '.html'),
    title: headings[0]?.text ?? name,
    body,
    sections: headings.filter(({ level }) => level === 2),
  };
}

function withReference(page: ManualPage, reference: Reference): ManualPage {
  const sections = page.body.split(/(?=<h2 )/).map((section) => {
    const heading = /^<h2 .*/.exec(section)?.[0].replace(/<[^>]*>/g, '') ?? '';
    return section + (reference.get(heading) ?? '');
  });
  return { ...page, body: sections.join('\n') };
}

function indexOf(pages: ManualPage[]): ManualPage {
  const cards = pages.map(({ path, title, sections }) => {
    const links = sections.map(({ id, text }) => `<li><a href="${path}#${id}">${text}</a></li>`);
    return `<section><h2><a href="${path}">${title}</a></h2>${links.length > 0 ? `<ul>${links.join('')}</ul>` : ''}</section>`;
  });
  return { ...INDEX, body: `<h1>Manual</h1>\n<div class="index">${cards.join('\n')}</div>`, sections: [] };
}

function framed(page: ManualPage, pages: ManualPage[]): string {
  const top = '../'.repeat(page.path.split('/').length - 1);
  const links = pages.map(
    ({ path, title }) =>
      `<li><a href="${top}${path}"${path === page.path ? ' aria-current="page"' : ''}>${title}</a></li>`,
  );
  // On a phone these scroll sideways, which a keyboard can do only to what takes the focus.
  const body = page.body.replace(/<(pre|table)>/g, '<$1 tabindex="0">');
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${page.title.replace(/<[^>]*>/g, '')} · Phasewheel</title>
<link rel="icon" href="${top}icon.svg">
<link rel="stylesheet" href="${top}manual.css">
</head>
<body>
<header>
<a class="brand" href="${top}${INDEX.path}"><img src="${top}icon.svg" alt="" width="26" height="26">Phasewheel manual</a>
<a href="${top}../">Open the page</a>
</header>
<main>
${body}</main>
<nav aria-label="Pages"><ul>${links.join('')}</ul></nav>
</body>
</html>
`;
}

/** Every file of the manual by its path: the pages of docs/ as HTML, in the README's order, and all that lies beside them. */
export function manualFiles(
  root: string,
  reference: Reference = new Map(),
): Map<string, string | Uint8Array> {
  const text = (path: string): string => readFileSync(join(root, path), 'utf8');
  const names = readdirSync(join(root, 'docs'), { recursive: true, encoding: 'utf8' })
    .map((name) => name.replaceAll('\\', '/'))
    .filter((name) => statSync(join(root, 'docs', name)).isFile())
    .sort();
  const readme = text('README.md');
  // The README's table of pages comes after its other links to them.
  const rank = (name: string): number => readme.lastIndexOf(`(docs/${name})`) + 1 || readme.length;
  const pages = names
    .filter((name) => name.endsWith('.md'))
    .sort((a, b) => rank(a) - rank(b))
    .map((name) => convert(name, text(`docs/${name}`)))
    .map((page) => (page.path === REFERENCE_PATH ? withReference(page, reference) : page));

  const files = new Map<string, string | Uint8Array>([
    ['manual.css', STYLES.map(text).join('\n')],
    ['icon.svg', text('assets/icon.svg')],
  ]);
  for (const name of names)
    if (!name.endsWith('.md')) files.set(name, readFileSync(join(root, 'docs', name)));
  for (const page of [indexOf(pages), ...pages]) files.set(page.path, framed(page, pages));
  return files;
}
