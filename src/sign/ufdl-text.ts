import { typeNameOf } from '../form/item-types.js';
import type { Form, Item, Option } from '../form/model.js';
import { Scanner } from '../read/index.js';
import type { Coverage } from './filters.js';

/** The signed part of a UFDL form, one statement a line, with its includes in place. */
export function ufdlText(form: Form, coverage: Coverage): string {
  const statements = (item: Item) =>
    [...item.options.values()]
      .filter(({ name }) => coverage.option(item, name))
      .map((option) => canonicalStatement(option, coverage.signsResults));
  const definition = (tag: string, type: string, lines: string[], isSigned: boolean) =>
    isSigned || lines.length > 0 ? [`${tag} = new ${type} {\n${lines.join('')}}\n`] : [];

  const pages = form.pages.flatMap(({ tag, global, items }) => {
    const signed = items.flatMap((item) =>
      definition(item.tag, typeNameOf(item), statements(item), coverage.item(item)),
    );
    return definition(tag, 'page', [...statements(global), ...signed], coverage.item(global));
  });
  return [...statements(form.global), ...pages].join('');
}

/**
 * A compute is signed as tokens, so that comments, spacing and later changes to the parser do not affect the signature.
 */
function canonicalStatement(option: Option, withResults: boolean): string {
  const { source, start, end } = option;
  const results = withResults ? [] : startValuesIn(option);
  const scanner = new Scanner({ name: source.name, text: source.text.slice(start, end) });
  const tokens: string[] = [];
  while (scanner.token.kind !== 'end') {
    const result = results.find((each) => each.start === start + scanner.token.start);
    if (result) scanner.resumeAt(result.end - start);
    tokens.push(scanner.token.kind === 'string' ? JSON.stringify(scanner.expectString('')) : scanner.next().text);
  }
  return `${tokens.join(' ')} ;\n`;
}

/**
 * The range of each compute's `<"stored">` result. For an unnamed element it includes the `=`, which only the result
 * needs.
 */
function startValuesIn({ source, start, end, compute, elements }: Option): { start: number; end: number }[] {
  if (!compute) return elements?.flatMap(startValuesIn) ?? [];
  const scanner = new Scanner({ name: source.name, text: source.text.slice(start, end) });
  const isNamed = scanner.token.kind === 'word';
  if (isNamed) scanner.next();
  const from = start + scanner.token.start;
  if (!scanner.accept('<') || scanner.token.kind !== 'string') return [];
  scanner.expectString('');
  if (scanner.at('>=')) scanner.resumeAt(scanner.token.start + 1);
  else if (!scanner.accept('>')) return [];
  // In a comparison such as `a < "5"`, no `=` follows.
  if (!scanner.at('=')) return [];
  return [{ start: from, end: start + scanner.token.start + (isNamed ? 0 : 1) }];
}
