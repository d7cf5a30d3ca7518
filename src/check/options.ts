import { shortList } from '../base/messages.js';
import { didYouMean, meantBy } from '../base/suggest.js';
import { isStandardType, typeNameOf } from '../form/item-types.js';
import { type Form, type Item, isCustomName, type Option } from '../form/model.js';
import { isKnownOption, standardOptions } from '../form/option-names.js';
import { textOf } from '../form/options.js';
import { allItems, referenceTo } from '../form/references.js';
import { misplacedOption } from './places.js';
import { referenceFaults } from './references.js';
import { settingFaults, unquotedWord } from './settings.js';
import { type Fault, NAMED } from './summary.js';

/** Wrong names that authors often write for each option. */
const GUESSES = {
  value: 'text content default checked',
  label: 'caption title',
  fontinfo: 'font fontsize fontname bold',
  fontcolor: 'color colour textcolor',
  bgcolor: 'background backgroundcolor',
  size: 'width height',
  itemlocation: 'position location x y',
  justify: 'align alignment',
  format: 'required mandatory',
};

const hintFor = (name: string, standard: Iterable<string>) => meantBy(name, GUESSES) ?? didYouMean(name, standard);

type CustomUse = [name: string, at: Fault['at']];

const isStandard = ({ type }: Item): boolean => isStandardType(type) || type === 'global';

/** What is not part of the language (section 1.6 of the UFDL specification), and settings that it does not allow. */
export function* optionFaults(form: Form): Generator<Fault> {
  const standard = standardOptions(form);
  const hints = new Map<string, string | undefined>();
  const custom = { item: [] as CustomUse[], option: [] as CustomUse[] };
  for (const item of allItems(form)) {
    if (item.type === 'custom') custom.item.push([typeNameOf(item), item]);
    if (!isStandard(item)) continue;
    for (const [name, at] of item.options) {
      if (standard.has(name)) yield* faultsOfStandardOption(form, item, name, at);
      else if (form.xformsNamespaces && name.startsWith('xforms:')) continue;
      else if (isCustomName(name)) custom.option.push([name, at]);
      else {
        if (!hints.has(name)) hints.set(name, isKnownOption(name) ? undefined : hintFor(name, standard));
        const effect = isKnownOption(name) ? 'belongs to XFDL' : 'is ignored';
        const message = `${referenceTo(item)}: the option ${name} is not part of ${form.language.toUpperCase()}, and ${effect}`;
        const subject = referenceTo(item);
        yield { severity: 'warning', code: 'unknown-option', message, at, subject, kind: name, hint: hints.get(name) };
      }
    }
  }
  for (const [what, uses] of Object.entries(custom)) {
    const at = uses[0]?.[1];
    if (!at) continue;
    const names = shortList([...new Set(uses.map(([name]) => name))], NAMED);
    const message = `${uses.length} custom ${what}${uses.length === 1 ? ' is' : 's are'} not part of the language: ${names}`;
    yield { severity: 'warning', code: `custom-${what}`, message, at, subject: what };
  }
}

function* faultsOfStandardOption(form: Form, item: Item, name: string, option: Option): Generator<Fault> {
  const isEmpty = name === 'mimedata' ? option.literal === '' : name === 'xmlmodel' || textOf(option).trim() === '';
  if (isEmpty) {
    const unquoted = unquotedWord(form, item, name, option);
    if (unquoted) yield unquoted;
    return;
  }
  const misplaced = misplacedOption(form, item, name, option);
  if (misplaced) yield misplaced;
  else if (name !== 'mimedata') {
    yield* settingFaults(form, item, name, option);
    yield* referenceFaults(form, item, name, option);
  }
}
