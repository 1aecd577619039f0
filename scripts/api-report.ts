// Writes out the package's public types as the compiler sees them, with every mapped and inherited member resolved.
// API Extractor copies declarations as they are written, so a new field in `Values<typeof NCO_FIELDS>` would not show.
import { basename, resolve } from 'node:path';
import { type Node, SyntaxKind } from 'typescript/unstable/ast';
import {
  API,
  ElementFlags,
  ModifierFlags,
  type Project,
  type Signature,
  SignatureKind,
  SymbolFlags,
  type TupleType,
  type Type,
  type Symbol as TypeSymbol,
} from 'typescript/unstable/sync';

/** The compiler's CheckFlags.Readonly, which its API does not export. */
const READONLY = 8;

/** The parts of a declaration that are read here. */
type Declaration = Node & {
  modifierFlags?: number;
  type?: Node;
  questionToken?: Node;
  initializer?: Node;
  dotDotDotToken?: Node;
};

const declarationsOf = (symbol: TypeSymbol): Declaration[] =>
  symbol.declarations.flatMap((handle) => handle.resolve() ?? []);
const isDeclaredIn = (symbol: TypeSymbol | undefined, folder: RegExp): boolean =>
  symbol?.declarations.some(({ path }) => folder.test(path)) ?? false;
const isForeign = (symbol?: TypeSymbol): boolean => isDeclaredIn(symbol, /\/node_modules\//);
const isInLanguage = (symbol?: TypeSymbol): boolean => isDeclaredIn(symbol, /\/lib\.es[^/]*\.d\.ts$/);
const isInternal = (node?: Node): boolean => /@internal/.test(node?.getFullText().split('*/')[0] ?? '');
const braced = (lines: string[]): string => `{\n${lines.join('\n').replace(/^/gm, '  ')}\n}`;

class Printer {
  /** The package's own named types that the text so far mentions. */
  readonly mentioned = new Set<TypeSymbol>();
  private readonly checker: Project['checker'];

  constructor(project: Project) {
    this.checker = project.checker;
  }

  declaration(symbol: TypeSymbol): string {
    const { checker } = this;
    const { name, flags } = symbol;
    if (flags & (SymbolFlags.Function | SymbolFlags.Variable)) {
      const type = checker.getTypeOfSymbol(symbol) as Type;
      if (flags & SymbolFlags.Variable) return `const ${name}: ${this.type(type)};`;
      return this.signatures(type, `function ${name}`).join('\n');
    }
    const type = checker.getDeclaredTypeOfSymbol(symbol);
    if (!(flags & SymbolFlags.Class)) return `type ${name} = ${this.structure(type)};`;
    let base: Type | undefined = type;
    while (base && !isForeign(base.getSymbol()))
      base = checker.getDeclaredTypeOfSymbol(base.getSymbol() as TypeSymbol).getBaseTypes()?.[0];
    const statics = checker.getTypeOfSymbol(symbol) as Type;
    const members = [
      ...this.signatures(statics, 'constructor', SignatureKind.Construct),
      ...this.members(statics).map((line) => `static ${line}`),
      ...this.members(type),
    ];
    return `class ${name} ${base ? `extends ${base.getSymbol()?.name} ` : ''}${braced(members)}`;
  }

  /** A type by its name if it is an object's, and otherwise written out. */
  private type(type: Type | undefined): string {
    if (!type) return 'unknown';
    const { checker } = this;
    const alias = type.getAliasSymbol();
    const symbol = type.getSymbol();
    const isNamed = (symbol?.flags ?? 0) & (SymbolFlags.Class | SymbolFlags.Interface);
    if (alias && isForeign(alias) && !isInLanguage(alias)) return alias.name;
    if (alias && !isForeign(alias) && !type.isUnionType() && type.getAliasTypeArguments().length === 0) {
      this.mentioned.add(alias);
      return alias.name;
    }
    if (!type.isObjectType() || !symbol || !isNamed) return this.structure(type);
    // A class itself, as opposed to an instance of it.
    if (checker.getSignaturesOfType(type, SignatureKind.Construct).length > 0) return `typeof ${symbol.name}`;
    if (!isForeign(symbol)) this.mentioned.add(symbol);
    const given = type.isTypeReference() ? checker.getTypeArguments(type) : [];
    const written = given.filter((each) => !(each.isTypeParameter() && each.isThisType));
    return symbol.name + (written.length > 0 ? `<${written.map((each) => this.type(each)).join(', ')}>` : '');
  }

  private structure(type: Type): string {
    const { checker } = this;
    if (type.isUnionType()) {
      const parts = type.getTypes().map((each) => this.type(each).replace(/^\(.*/s, '($&)'));
      const both = parts.includes('true') && parts.includes('false');
      const named = parts.map((part) => (both && /^(true|false)$/.test(part) ? 'boolean' : part));
      return [...new Set(named)].sort().join(' | ');
    }
    if (type.isIntersectionType() && !type.getTypes().every((each) => each.isObjectType()))
      return checker.typeToString(type);
    if (!(type.isObjectType() || type.isIntersectionType())) return checker.typeToString(type);
    if (type.isTypeReference() && (checker.isTupleType(type) || checker.isArrayType(type))) {
      const items = checker.getTypeArguments(type).map((each) => this.type(each));
      if (checker.isArrayType(type)) return `${type.getSymbol()?.name}<${items[0]}>`;
      const target = type.getTarget() as TupleType;
      const marked = items.map((item, k) => {
        if (target.elementFlags[k] & ElementFlags.Rest) return `...Array<${item}>`;
        return target.elementFlags[k] & ElementFlags.Optional ? `(${item})?` : item;
      });
      return `${target.readonly ? 'readonly ' : ''}[${marked.join(', ')}]`;
    }
    const calls = this.signatures(type, '');
    const members = this.members(type);
    if (calls.length === 1 && members.length === 0)
      return calls[0].replace(/\): (?!.*\): )/s, ') => ').slice(0, -1);
    return braced([...calls, ...members]);
  }

  private members(type: Type): string[] {
    const isClass = (type.getSymbol()?.flags ?? 0) & SymbolFlags.Class;
    const indices = this.checker
      .getIndexInfosOfType(type)
      .map(({ keyType, valueType }) => `[key: ${this.type(keyType)}]: ${this.type(valueType)};`);
    const named = this.checker
      .getPropertiesOfType(type)
      .filter((member) => member.name !== 'prototype' && !(isClass && isForeign(member)))
      .sort((a, b) => (a.name < b.name ? -1 : 1));
    return [...indices, ...named.flatMap((member) => this.member(member))];
  }

  private member(member: TypeSymbol): string[] {
    const { checker } = this;
    const declarations = declarationsOf(member);
    const modifiers = declarations[0]?.modifierFlags ?? 0;
    if (isInternal(declarations[0]) || modifiers & ModifierFlags.Private) return [];
    const access = modifiers & ModifierFlags.Protected ? 'protected ' : '';
    const name = member.name + (member.flags & SymbolFlags.Optional ? '?' : '');
    const type = checker.getTypeOfSymbol(member) as Type;
    if (member.flags & SymbolFlags.Method) return this.signatures(type, access + name);
    if (member.flags & SymbolFlags.Accessor) {
      return declarations.flatMap((node) => {
        const signature = checker.getSignatureFromDeclaration(node);
        const kind = node.kind === SyntaxKind.GetAccessor ? 'get' : 'set';
        return signature ? this.signature(signature, `${access}${kind} ${name}`) : [];
      });
    }
    const fixed = member.checkFlags & READONLY || modifiers & ModifierFlags.Readonly;
    return [`${access}${fixed ? 'readonly ' : ''}${name}: ${this.optional(type, name)};`];
  }

  private signatures(type: Type, name: string, kind = SignatureKind.Call): string[] {
    return this.checker
      .getSignaturesOfType(type, kind)
      .filter((signature) => !isInternal(signature.declaration?.resolve()))
      .map((signature) => this.signature(signature, name));
  }

  private signature(signature: Signature, name: string): string {
    const { checker } = this;
    const generics = signature
      .getTypeParameters()
      .map((each) => `${this.type(each)} extends ${this.type(checker.getConstraintOfTypeParameter(each))}`);
    const parameters = signature.getParameters().map((parameter) => {
      const [{ dotDotDotToken, questionToken, initializer }] = declarationsOf(parameter);
      const own = parameter.name.startsWith('__') ? 'options' : parameter.name;
      const label = `${dotDotDotToken ? '...' : ''}${own}${questionToken || initializer ? '?' : ''}`;
      return `${label}: ${this.optional(checker.getTypeOfSymbol(parameter), label)}`;
    });
    const returnsThis = (signature.declaration?.resolve() as Declaration)?.type?.kind === SyntaxKind.ThisType;
    const returns = /^(constructor|set .*)$/.test(name)
      ? ''
      : `: ${returnsThis ? 'this' : this.type(checker.getReturnTypeOfSignature(signature))}`;
    return `${name}${generics.length > 0 ? `<${generics.join(', ')}>` : ''}(${parameters.join(', ')})${returns};`;
  }

  /** A type without the `undefined` that a question mark already says. */
  private optional(type: Type | undefined, label: string): string {
    const text = this.type(type);
    return label.endsWith('?') ? text.replace(/^undefined \| | \| undefined(?=$| \| \{)/, '') : text;
  }
}

/**
 * The report of each entry, by name. `entries` gives the file of each, which must be part of the `config` project.
 * A type that an entry mentions and that no entry exports follows that entry's exports.
 */
export function apiReports(config: string, entries: Record<string, string>): Record<string, string> {
  const api = new API({ cwd: process.cwd() });
  try {
    const [project] = api.updateSnapshot({ openProjects: [resolve(config)] }).getProjects();
    const { checker, program } = project;
    const exported = Object.values(entries).map((file) => {
      const module = checker.getSymbolAtLocation(program.getSourceFile(resolve(file)) as Node) as TypeSymbol;
      return checker
        .getExportsOfModule(module)
        .map((each) => (each.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(each) : each));
    });
    const done = new Set(exported.flat());
    const byName = (a: string, b: string): number => (a.split(/\W/, 2)[1] < b.split(/\W/, 2)[1] ? -1 : 1);
    const reports = Object.keys(entries).map((entry, index) => {
      const printer = new Printer(project);
      const own = exported[index].map((symbol) => printer.declaration(symbol)).sort(byName);
      const reached: string[] = [];
      for (const symbol of printer.mentioned) {
        if (!done.has(symbol)) reached.push(printer.declaration(symbol));
        done.add(symbol);
      }
      const code = [...own.map((text) => text.replace(/^(?=\w)/gm, 'export ')), ...reached.sort(byName)];
      // The fence is not `ts`, which the formatter would rewrite.
      const note =
        '`npm run api` writes this report. A type without `export` is reached through one that has it.';
      return [entry, `# ${entry}\n\n${note}\n\n\`\`\`text\n${code.join('\n\n')}\n\`\`\`\n`];
    });
    return Object.fromEntries(reports);
  } finally {
    api.close();
  }
}

/** The checkout's reports, by the path of each. */
export function packageReports(): Record<string, string> {
  const reports = apiReports('tsconfig.types.json', {
    phasewheel: 'src/index.ts',
    'phasewheel/audio': 'src/audio/index.ts',
    'phasewheel/tone': 'src/audio/tone/index.ts',
    'phasewheel/vitest': 'src/vitest/index.ts',
  });
  return Object.fromEntries(
    Object.entries(reports).map(([entry, text]) => [`api/${basename(entry)}.md`, text]),
  );
}
