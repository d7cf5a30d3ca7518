/**
 * The table of item types. Stages ask it what a type does, and keep no lists of type names. Where a stage needs code
 * for each kind of `input` or `shape`, it has an exhaustive switch, so a new kind does not compile until it is handled.
 */
import { isCustomName } from './model.js';

/** What a person enters, which decides how the value is filled, extracted, checked and accounted for. */
export type InputKind =
  /** Any text. It can be write-only. */
  | 'text'
  /** A number within a range. */
  | 'number'
  /** `on` or `off`. */
  | 'switch'
  /** The tag of one of its cells, whose text is printed. */
  | 'cell'
  /** The checks or radios that it contains. */
  | 'group'
  /** A list of rows. */
  | 'rows';

/** How layout sizes and draws the item. A `frame` is a rectangle with the item's text or picture in it. */
export type Shape = 'none' | 'frame' | 'rule' | 'field' | 'check' | 'radio' | 'dropdown' | 'list' | 'scale';

export type XFormsControl =
  | ('input' | 'secret' | 'textarea' | 'output' | 'select' | 'select1' | 'range')
  | ('trigger' | 'submit' | 'upload' | 'group' | 'switch' | 'repeat');

export interface ItemTraits {
  /** The language that first defined the type. Undefined where neither does. */
  readonly definedBy: 'ufdl' | 'xfdl' | undefined;
  /** Whether it takes up room on a page, which the specification calls external. */
  readonly isExternal: boolean;
  readonly isContainer: boolean;

  /** Undefined when it is no input. */
  readonly input: InputKind | undefined;
  /** Whether data may set its `value`. */
  readonly holdsValue: boolean;
  /** Whether its `format` applies to its own value. That of a list or popup applies to its cells. */
  readonly formatsValue: boolean;
  /** Whether it offers cells to choose from. */
  readonly hasCells: boolean;
  /** Whether its `type` option names a task, such as submitting or signing. */
  readonly hasTask: boolean;
  /** The XForms controls that it can contain. */
  readonly controls: readonly XFormsControl[];

  readonly shape: Shape;
  /** Whether the text of its `value` is printed. */
  readonly printsValue: boolean;
  /** Whether that text is the form's own wording. The account follows it as a value only if it is computed or filled. */
  readonly isWording: boolean;
  /** Whether its `label` is printed above or beside it. */
  readonly hasBuiltInLabel: boolean;
  /** The default background. That of a `label` is transparent or the page's colour, depending on the form's version. */
  readonly background: 'none' | 'white' | 'gray' | 'page' | 'label';
  /** Whether it has a border by default. */
  readonly hasBorder: boolean;
  /** Whether its text is centred by default. */
  readonly isCentered: boolean;
  /** Whether its edges can be the rules of a table that is drawn from separate items. */
  readonly drawsRules: boolean;

  /** Its role in tagged PDF and in HTML. Undefined where that depends on what is drawn. */
  readonly role: 'field' | 'choice' | 'check' | 'radio' | undefined;
  /** The kind of field that it becomes in a fillable PDF. */
  readonly widget: 'text' | 'check' | 'list' | 'popup' | 'combobox' | undefined;
}

/** An item that is never drawn itself. */
const HIDDEN = {
  definedBy: 'ufdl',
  isExternal: false,
  isContainer: false,
  input: undefined,
  holdsValue: true,
  formatsValue: false,
  hasCells: false,
  hasTask: false,
  controls: [],
  shape: 'none',
  printsValue: false,
  isWording: false,
  hasBuiltInLabel: false,
  background: 'page',
  hasBorder: true,
  isCentered: false,
  drawsRules: false,
  role: undefined,
  widget: undefined,
} as const satisfies ItemTraits;

const DECORATION = { ...HIDDEN, isExternal: true, holdsValue: false, shape: 'frame' } as const;
const TEXT = { ...HIDDEN, isExternal: true, shape: 'frame', printsValue: true } as const;

/** The traits that an input must state, since no default would be safe. */
type InputTraits = Partial<ItemTraits> & { input: InputKind } & Pick<
    ItemTraits,
    'shape' | 'role' | 'widget' | 'controls'
  >;

const INPUT = { ...HIDDEN, isExternal: true, hasBuiltInLabel: true, background: 'white' } as const;

function input<const Own extends InputTraits>(own: Own): Omit<typeof INPUT, keyof Own> & Own {
  return { ...INPUT, ...own };
}

const CONTAINER = {
  ...HIDDEN,
  definedBy: 'xfdl',
  isExternal: true,
  isContainer: true,
  shape: 'frame',
  hasBuiltInLabel: true,
  background: 'none',
  hasBorder: false,
} as const;

const ITEM_TYPES = {
  box: { ...DECORATION, drawsRules: true },
  button: {
    ...TEXT,
    isWording: true,
    hasTask: true,
    controls: ['output', 'trigger', 'submit', 'upload'],
    background: 'gray',
    isCentered: true,
  },
  check: input({ input: 'switch', controls: ['input'], shape: 'check', role: 'check', widget: 'check' }),
  combobox: input({
    input: 'text',
    formatsValue: true,
    hasCells: true,
    controls: ['input', 'select1'],
    shape: 'dropdown',
    printsValue: true,
    role: 'choice',
    widget: 'combobox',
  }),
  field: input({
    input: 'text',
    formatsValue: true,
    controls: ['input', 'secret', 'textarea', 'output'],
    shape: 'field',
    printsValue: true,
    role: 'field',
    widget: 'text',
  }),
  label: {
    ...TEXT,
    isWording: true,
    formatsValue: true,
    controls: ['input', 'output'],
    background: 'label',
    hasBorder: false,
    drawsRules: true,
  },
  line: { ...DECORATION, shape: 'rule', hasBorder: false, drawsRules: true },
  list: input({
    input: 'cell',
    hasCells: true,
    controls: ['select', 'select1'],
    shape: 'list',
    role: 'choice',
    widget: 'list',
  }),
  popup: input({
    input: 'cell',
    hasCells: true,
    controls: ['select1'],
    shape: 'dropdown',
    // Its `label` is the prompt that it shows until a cell is chosen.
    hasBuiltInLabel: false,
    isCentered: true,
    role: 'choice',
    widget: 'popup',
  }),
  // The radios of a group become one radio field. A radio on its own becomes a check.
  radio: input({ input: 'switch', controls: ['input'], shape: 'radio', role: 'radio', widget: 'check' }),
  slider: input({
    definedBy: 'xfdl',
    input: 'number',
    controls: ['range'],
    shape: 'scale',
    printsValue: true,
    background: 'none',
    hasBorder: false,
    isCentered: true,
    role: 'field',
    widget: undefined,
  }),
  // Its label is not drawn, but sets its size.
  spacer: { ...DECORATION, shape: 'none', hasBuiltInLabel: true, hasBorder: false },
  tablet: TEXT,

  pane: { ...CONTAINER, holdsValue: false, controls: ['group', 'switch'], drawsRules: true },
  // A table contains only rows, and each row one copy of the table's template.
  table: { ...CONTAINER, input: 'rows', controls: ['repeat'], drawsRules: true },
  row: { ...CONTAINER, holdsValue: false, hasBuiltInLabel: false, drawsRules: true },
  checkgroup: { ...CONTAINER, input: 'group', controls: ['select', 'select1'] },
  radiogroup: { ...CONTAINER, input: 'group', controls: ['select1'] },

  action: { ...HIDDEN, hasTask: true, controls: ['trigger', 'submit'] },
  cell: { ...HIDDEN, hasTask: true },
  data: HIDDEN,
  help: HIDDEN,
  signature: HIDDEN,
  toolbar: { ...HIDDEN, holdsValue: false },

  /** The settings of a page or of the form. */
  global: { ...HIDDEN, definedBy: undefined, holdsValue: false },
  /** A type that the form defines for its own use. The item's `writtenType` has the name. */
  custom: { ...HIDDEN, definedBy: undefined, controls: ['input'] },
  /** Any other type. The item's `writtenType` has the name. */
  unknown: { ...HIDDEN, definedBy: undefined },
} as const satisfies Record<string, ItemTraits>;

export type ItemType = keyof typeof ITEM_TYPES;

type TypeWith<Traits> = { [Type in ItemType]: (typeof ITEM_TYPES)[Type] extends Traits ? Type : never }[ItemType];
export type InputType = TypeWith<{ input: InputKind }>;
export type ContainerItemType = TypeWith<{ isContainer: true }>;

export function traitsOf(type: ItemType): ItemTraits {
  return ITEM_TYPES[type];
}

export function typesWhere(test: (traits: ItemTraits) => boolean): ItemType[] {
  return (Object.keys(ITEM_TYPES) as ItemType[]).filter((type) => test(ITEM_TYPES[type]));
}

/** The types that UFDL or XFDL defines. */
export const STANDARD_TYPES: readonly ItemType[] = typesWhere(({ definedBy }) => definedBy !== undefined);

const BY_NAME: ReadonlyMap<string, ItemType> = new Map(
  [...STANDARD_TYPES, 'global' as const].map((type) => [type, type]),
);

/** The type for a name in a form's text, or for the `type` of a `Group`. */
export function typeNamed(name: string): ItemType {
  return BY_NAME.get(name) ?? (isCustomName(name) ? 'custom' : 'unknown');
}

/** The `type` of an item that is written with this type name, and its `writtenType` where it needs one. */
export function typeFieldsFor(name: string): { type: ItemType; writtenType?: string } {
  const type = name === 'richtext' ? 'field' : typeNamed(name);
  return type === name && BY_NAME.has(name) ? { type } : { type, writtenType: name };
}

/** The name of an item's type in messages and in output. A custom or unknown type has the name that the form gave it. */
export function typeNameOf({ type, writtenType }: { readonly type: ItemType; readonly writtenType?: string }): string {
  return type === 'custom' || type === 'unknown' ? (writtenType ?? type) : type;
}

export const isStandardType = (name: string): boolean => name !== 'global' && BY_NAME.has(name);
export const isExternalType = (type: ItemType): boolean => ITEM_TYPES[type].isExternal;
export const isContainerType = (type: ItemType): type is ContainerItemType => ITEM_TYPES[type].isContainer;
export const isInputType = (type: ItemType): type is InputType => ITEM_TYPES[type].input !== undefined;

/** An input that is no container. */
export function isSimpleInputType(type: ItemType): boolean {
  const { input, isContainer } = ITEM_TYPES[type];
  return input !== undefined && !isContainer;
}
