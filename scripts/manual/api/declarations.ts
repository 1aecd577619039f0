// Reads the exports with the compiler, which sees through mapped types and base classes to the members themselves.
// TypeDoc is not used because it cannot run on TypeScript 7.
import { resolve } from 'node:path';
import {
  type FunctionDeclaration,
  isClassDeclaration,
  isConstructorDeclaration,
  isIdentifier,
  isTypeReferenceNode,
  type Node,
  type ParameterDeclaration,
  SyntaxKind,
} from 'typescript/unstable/ast';
import {
  API,
  type Checker,
  NodeBuilderFlags,
  type Project,
  type Signature,
  SignatureKind,
  SymbolFlags,
  type Type,
  type Symbol as TypeSymbol,
} from 'typescript/unstable/sync';
import { commentMarkdown, docComment } from './comments.ts';
import { withFieldNotes } from './fields.ts';

/** TypeScript in pieces. A piece that names one of the package's types is that type's entry. */
export type Code = (string | Entry)[];

export interface Member {
  name: string;
  /** More than one for an overloaded function. */
  forms: Code[];
  /** Markdown. */
  description: string;
}

export interface Entry extends Member {
  kind: 'function' | 'class' | 'type';
  /** What it is imported from. Undefined for a type that exports only mention. */
  module: string | undefined;
  members: Member[];
}

/** The parts that some kinds of declaration have. */
type Declaration = Node & { name?: Node; type?: Node; modifiers?: readonly Node[] };

const IN_FULL = NodeBuilderFlags.NoTruncation | NodeBuilderFlags.UseSingleQuotesForStringLiteralType;
/** A type that is written with these refers to a value, which the reader cannot see. */
const COMPUTED = /\b(?:keyof|typeof [A-Z_]{2})|\w\['/;

const isOurs = ({ declarations: [first] }: TypeSymbol): boolean =>
  first !== undefined && !first.path.includes('/node_modules/');

const declarationsOf = (symbol: TypeSymbol): Declaration[] =>
  symbol.declarations.flatMap((handle) => handle.resolve() ?? []);

function isPublic(node: Declaration): boolean {
  const hidden = node.modifiers?.some((modifier) => /^(?:private|protected)$/.test(modifier.getText()));
  return !hidden && !node.name?.getText().startsWith('#') && !docComment(node).includes('@internal');
}

function isReadonly(nodes: Declaration[]): boolean {
  if (nodes.every(({ kind }) => kind === SyntaxKind.GetAccessor)) return true;
  return nodes[0].modifiers?.some(({ kind }) => kind === SyntaxKind.ReadonlyKeyword) ?? false;
}

/** The name of the type, class or constant that a member is declared in. */
function ownerOf(member: Node): string {
  let node: Declaration | undefined = member.parent;
  while (node && !node.name) node = node.parent;
  return node?.name?.getText() ?? '';
}

const descriptionOf = (nodes: Node[]): string =>
  [...new Set(nodes.map(docComment))].map(commentMarkdown).join('\n\n').trim();

const joined = (pieces: Code[], separator: string): Code =>
  pieces.flatMap((piece, k) => (k > 0 ? [separator, ...piece] : piece));

class Reader {
  readonly entries = new Map<TypeSymbol, Entry>();

  constructor(private readonly checker: Checker) {}

  read(modules: Map<string, Node>): Entry[] {
    for (const [module, file] of modules)
      for (const symbol of this.checker.getExportsOfModule(
        this.checker.getSymbolAtLocation(file) as TypeSymbol,
      ))
        this.entryOf(this.original(symbol), module);
    // Describing an entry adds the types that it mentions, and this loop reaches those too.
    for (const [symbol, entry] of this.entries) this.describe(symbol, entry);
    return [...this.entries.values()];
  }

  private original(symbol: TypeSymbol): TypeSymbol {
    return symbol.flags & SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
  }

  private entryOf(symbol: TypeSymbol, module?: string): Entry {
    const { name, flags } = symbol;
    const kind = flags & SymbolFlags.Class ? 'class' : flags & SymbolFlags.Function ? 'function' : 'type';
    const entry = this.entries.get(symbol) ?? { name, kind, module, forms: [], description: '', members: [] };
    this.entries.set(symbol, entry);
    return entry;
  }

  private describe(symbol: TypeSymbol, entry: Entry): void {
    const nodes = declarationsOf(symbol);
    entry.description = descriptionOf(nodes);
    if (entry.kind === 'function') {
      entry.forms = this.calls(entry.name, this.typeOf(symbol), SignatureKind.Call);
      return;
    }
    const type = this.checker.getDeclaredTypeOfSymbol(symbol);
    if (entry.kind === 'class') {
      const constructors = nodes
        .flatMap((node) => (isClassDeclaration(node) ? [...node.members] : []))
        .filter(isConstructorDeclaration);
      entry.description += `\n\n${descriptionOf(constructors)}\n\n${this.inherited(type)}`;
      entry.forms = this.calls(`new ${entry.name}`, this.typeOf(symbol), SignatureKind.Construct);
    }
    if (type.isObjectType() || type.isIntersectionType()) entry.members = this.members(entry.name, type);
    if (entry.kind === 'type' && entry.members.length === 0)
      entry.forms = [
        [`type ${entry.name} = `, ...this.code(nodes[0].type, type, NodeBuilderFlags.InTypeAlias)],
      ];
    else if (entry.kind === 'type' && this.parameters(nodes[0]).length > 0)
      entry.forms = [[entry.name, ...this.parameters(nodes[0])]];
  }

  private typeOf(symbol: TypeSymbol): Type {
    return this.checker.getTypeOfSymbol(symbol) as Type;
  }

  /** The base classes, nearest first. */
  private bases(type: Type): Type[] {
    const [base] = (type.isTypeReference() ? type.getTarget() : type).getBaseTypes() ?? [];
    return base ? [base, ...this.bases(base)] : [];
  }

  /** Members that come from Tone.js or from the language are not listed, so this says where to find them. */
  private inherited(type: Type): string {
    const symbols = this.bases(type).flatMap((base) => base.getSymbol() ?? []);
    const foreign = symbols.find((symbol) => !isOurs(symbol));
    const ours = descriptionOf(symbols.filter(isOurs).flatMap(declarationsOf));
    return foreign ? `${ours}\n\nIt extends \`${foreign.name}\`, and has its members too.` : ours;
  }

  /** The description of the member of ours that this one overrides. */
  private overridden(type: Type, name: string): string {
    const symbols = this.bases(type).flatMap((base) => this.checker.getPropertyOfType(base, name) ?? []);
    return descriptionOf(symbols.filter(isOurs).flatMap(declarationsOf));
  }

  private members(owner: string, type: Type): Member[] {
    return this.checker
      .getPropertiesOfType(type)
      .filter((symbol) => isOurs(symbol) && declarationsOf(symbol).every(isPublic))
      .map((symbol) => {
        const { name, flags } = symbol;
        const nodes = declarationsOf(symbol);
        const comment = descriptionOf(nodes) || this.overridden(type, name);
        const description = withFieldNotes(comment, [ownerOf(nodes[0]), owner], name);
        if (flags & SymbolFlags.Method)
          return { name, description, forms: this.calls(name, this.typeOf(symbol), SignatureKind.Call) };
        const label = `${isReadonly(nodes) ? 'readonly ' : ''}${name}${flags & SymbolFlags.Optional ? '?' : ''}: `;
        return { name, description, forms: [[label, ...this.code(nodes[0].type, this.typeOf(symbol))]] };
      });
  }

  private calls(name: string, type: Type, kind: SignatureKind): Code[] {
    return this.checker.getSignaturesOfType(type, kind).flatMap((signature: Signature) => {
      const node = signature.declaration?.resolve() as FunctionDeclaration | undefined;
      if (!node || !isPublic(node)) return [];
      const list = joined(
        node.parameters.map((parameter) => this.parameter(parameter)),
        ', ',
      );
      const call = [name, ...this.parameters(node), '(', ...list, ')'];
      if (kind === SignatureKind.Construct) return [call];
      return [
        [...call, ': ', ...this.code(node.type, this.checker.getReturnTypeOfSignature(signature) as Type)],
      ];
    });
  }

  private parameter(node: ParameterDeclaration): Code {
    const name = isIdentifier(node.name) ? node.name.text : 'options';
    const label = `${node.dotDotDotToken ? '...' : ''}${name}${node.questionToken || node.initializer ? '?' : ''}: `;
    return [label, ...this.code(node.type, this.checker.getTypeAtLocation(node) as Type)];
  }

  /** A declaration's type parameters, in angle brackets. */
  private parameters(node: Node): Code {
    const list = (node as FunctionDeclaration).typeParameters?.map((each) => this.written(each));
    return list ? ['<', ...joined(list, ', '), '>'] : [];
  }

  /** A type as it was written, which keeps names such as Hertz; failing that, as the compiler works it out. */
  private code(node: Node | undefined, type: Type, flags = 0): Code {
    if (node && !COMPUTED.test(node.getText())) return this.written(node);
    const text = this.checker.typeToString(type, undefined, IN_FULL | flags).replace(/ \| undefined$/, '');
    return this.linked(text, this.mentioned(type));
  }

  private written(node: Node): Code {
    const symbols: (TypeSymbol | undefined)[] = [];
    const visit = (child: Node): void => {
      if (isTypeReferenceNode(child)) symbols.push(this.checker.getSymbolAtLocation(child.typeName));
      child.forEachChild(visit);
    };
    visit(node);
    const text = node.getText();
    const indent = /\n( *).*$/.exec(text)?.[1] ?? '';
    return this.linked(text.replaceAll(`\n${indent}`, '\n'), symbols);
  }

  private mentioned(type: Type): (TypeSymbol | undefined)[] {
    const parts = [
      ...(type.isUnionType() || type.isIntersectionType() ? type.getTypes() : []),
      ...(type.isTypeReference() && !type.isClassOrInterface() ? this.checker.getTypeArguments(type) : []),
    ];
    const required = this.checker.getNonNullableType(type)?.getAliasSymbol();
    return [
      required,
      type.getAliasSymbol(),
      type.getSymbol(),
      ...parts.flatMap((part) => this.mentioned(part)),
    ];
  }

  private linked(text: string, symbols: (TypeSymbol | undefined)[]): Code {
    const named = SymbolFlags.Class | SymbolFlags.Interface | SymbolFlags.TypeAlias;
    return text.split(/(\w+)/).map((word) => {
      const found = symbols.find((symbol) => symbol?.name === word);
      const symbol = found && this.original(found);
      return symbol && symbol.flags & named && isOurs(symbol) ? this.entryOf(symbol) : word;
    });
  }
}

/** Every export of the entries that tsconfig.json's `paths` name, and every type of ours that they mention. */
export function readDeclarations(root: string): Entry[] {
  const api = new API({ cwd: resolve(root) });
  try {
    const config = resolve(root, 'tsconfig.types.json');
    const project = api.updateSnapshot({ openProjects: [config] }).getProject(config) as Project;
    const modules = Object.entries(project.compilerOptions.paths ?? {}).map(
      ([name, [path]]) => [name, project.program.getSourceFile(resolve(root, path)) as Node] as const,
    );
    return new Reader(project.checker).read(new Map(modules));
  } finally {
    api.close();
  }
}
