import type { Node } from 'typescript/unstable/ast';

/** The text of a declaration's doc comment, without its stars. */
export function docComment(node: Node): string {
  const comment = node.jsDoc?.at(-1)?.getText() ?? '';
  return comment.replace(/^\/\*\*\s*|\s*\*\/$/g, '').replace(/^ *\* ?/gm, '');
}

/** A doc comment as Markdown: an example becomes a block of code, and any other tag a paragraph. */
export function commentMarkdown(comment: string): string {
  return comment
    .split(/^(?=@\w)/m)
    .map((part) => {
      const [, tag, text] = /^(?:@(\w+)\s*)?(.*)$/s.exec(part.trim()) as RegExpExecArray;
      if (tag === 'example') return text.includes('```') ? text : `\`\`\`\n${text}\n\`\`\``;
      const prose = text.replace(/\{@link (\S+?)\}/g, '`$1`');
      if (tag === 'param') return prose.replace(/^(\S+)\s+(?:- )?/, '`$1`: ');
      return tag ? `${tag[0].toUpperCase()}${tag.slice(1)}: ${prose}` : prose;
    })
    .join('\n\n');
}
