/**
 * Collects the files to attach to an output: the source form, the data and the enclosures, without write-only values.
 */

import { memoize } from '../base/memoize.js';
import { quote, type Report } from '../base/messages.js';
import { hash } from '../platform/hashes.js';
import { reasonOf } from '../platform/host.js';
import { actionsFor, folderOf, isDesignerFile } from './designer-files.js';
import { itemFilter } from './item-filter.js';
import { mimedataOf } from './mimedata.js';
import { type Entry, type Form, GLOBAL, type Item, type Page, type Setting, type SettledForm } from './model.js';
import { itemOfEntry, numbered, occurrenceOf } from './namesakes.js';
import { isWriteOnly, keyword, optionText, textOf } from './options.js';
import { referenceTo, resolveItem } from './references.js';

/** A file that is embedded in the output. */
export interface Attachment {
  /** Safe as a file name on every system, and unique among the attachments. */
  readonly name: string;
  readonly mimeType: string;
  readonly bytes: Uint8Array;
  readonly kind: 'source' | 'include' | 'data' | 'enclosure';
  readonly description: string;
  /** When its file was last changed. The time of the output by default. */
  readonly modified?: Date;
  /** Of a form that came out of a PDF: the time that its computes were given when it was filled. */
  readonly filledAt?: Date;
}

export interface AttachmentOptions {
  /** False leaves out the source form, its includes, the data and the enclosures. */
  attachments?: boolean;
  /** Attaches the source form and the data even when they hold `writeonly` values, which anyone can then read. */
  attachWriteonly?: boolean;
}

/** One form as it was read, the data that was entered, and the form with its computes settled. */
export interface FormStages {
  readonly read: Form;
  readonly entries: readonly Entry[];
  readonly settled: SettledForm;
}

type MessageSink = Pick<Report, 'warning' | 'error'>;

/** All that an archival PDF carries: the source, its includes, the data and the enclosures. */
export function collectAttachments(forms: FormStages, options: AttachmentOptions, report: MessageSink): Attachment[] {
  if (options.attachments === false) return [];
  const secrets = secretsOf(forms, options);
  return withSafeNames([
    ...attachedSources(forms, secrets, options, report),
    ...attachedData(forms, secrets, report),
    ...attachedInstances(forms.settled, options, report),
    ...enclosuresOf(forms.settled, forms.entries, report),
  ]);
}

/** For an output that carries the enclosures alone. A file in `entries` is never taken for the designer's. */
export function collectEnclosures(
  form: SettledForm,
  options: AttachmentOptions,
  report: MessageSink,
  entries: readonly Entry[] = [],
): Attachment[] {
  return options.attachments === false ? [] : withSafeNames(enclosuresOf(form, entries, report));
}

/**
 * The enclosures that users added. It leaves out the designer's pictures, and files that buttons only display, such as
 * instructions. A file in `entries` always counts.
 */
export function enclosedByPeople(form: SettledForm, entries: readonly Entry[], report: MessageSink): Attachment[] {
  const isEnclosed = (data: Item, isFile: boolean): boolean => {
    if (isFilled(data, entries)) return true;
    const types = actionsFor(form, data).map((action) => keyword(action, 'type'));
    if (types.length > 0) return types.includes('enclose') || types.includes('remove');
    return folderOf(data) !== '' || (isFile && !/^\s*image\//i.test(optionText(data, 'mimetype')));
  };
  return withSafeNames(enclosuresOf(form, entries, report, isEnclosed));
}

const isFilled = (data: Item, entries: readonly Entry[]): boolean =>
  entries.some(({ page, tag }) => page === data.page && tag === data.tag);

const HINT = 'pass --attach-writeonly to attach it all the same, or --no-attachments to attach nothing';

/**
 * The bytes are copied, since back ends cache by buffer identity and a caller may reuse its buffer for the next form.
 */
const sourceFilesOf = memoize(({ sources }: Form) =>
  sources.flatMap(({ name, bytes, modified }) => (bytes ? [{ name, modified, bytes: Buffer.from(bytes) }] : [])),
);

const sha256Of = memoize(({ sources: [source] }: Form) => source?.bytes && hash('sha256', source.bytes, 'hex'));

/** The SHA-256 of the form's file. Undefined if that holds a `writeonly` value, which could be guessed from the hash. */
export function sourceHashOf(forms: FormStages, options: AttachmentOptions): string | undefined {
  return secretInSource(forms, secretsOf(forms, options), options) ? undefined : sha256Of(forms.read);
}

function secretsOf({ settled }: FormStages, options: AttachmentOptions): Item[] {
  return options.attachWriteonly ? [] : settled.pages.flatMap((page) => secretsAndDataOf(page).secrets);
}

function secretInSource({ read, entries, settled }: FormStages, secrets: readonly Item[], options: AttachmentOptions) {
  const inInstance = options.attachWriteonly ? undefined : settled.instances?.storedSecret;
  return (
    inInstance ??
    secrets.find((item) => {
      if (item.options.has('xforms:secret')) return false;
      const before = itemOfEntry(read, { ...item, occurrence: occurrenceOf(settled, item) });
      // A value that was not filled in comes from the source, even if by way of a compute.
      const unfilled = !entries.some((entry) => fillsValueOf(settled, entry, item) && entry.indexes.length === 0);
      return (before && optionText(before, 'value') !== '') || (unfilled && optionText(item, 'value') !== '');
    })
  );
}

function attachedSources(
  forms: FormStages,
  secrets: readonly Item[],
  options: AttachmentOptions,
  report: MessageSink,
): Attachment[] {
  const { read } = forms;
  const held = secretInSource(forms, secrets, options);
  if (held) {
    const message = `the source form is not attached, since it holds the writeonly value of ${referenceTo(held)}`;
    report.warning('source-not-attached', message, { at: held, hint: HINT });
    return [];
  }
  return sourceFilesOf(read).map(({ name, bytes, modified }, index) => ({
    name,
    mimeType: read.language === 'xfdl' ? 'application/vnd.xfdl' : 'application/vnd.ufdl',
    bytes,
    kind: index === 0 ? 'source' : 'include',
    description: index === 0 ? 'The source form' : 'A file that the source form includes',
    ...(modified && { modified }),
    ...(read.filledAt && { filledAt: read.filledAt }),
  }));
}

function fillsValueOf(form: Form, { page, tag, occurrence, option }: Entry, item: Item): boolean {
  return option === 'value' && tag === item.tag && page === item.page && occurrence === occurrenceOf(form, item);
}

/** Every option that filling changed, in the order of entering and in the shape that `--data` reads. */
function attachedData(
  { read, entries, settled }: FormStages,
  secrets: readonly Item[],
  report: MessageSink,
): Attachment[] {
  const lines = new Map<string, string>();
  const names = quotedNamesOf(read);
  for (const entry of entries) {
    const { option, indexes, value } = entry;
    // Rows and lists of choices are recorded with their instance.
    if (entry.xml || (option === 'value' && indexes.length === 0 && value.elements)) continue;
    const secret = secrets.find((item) => fillsValueOf(settled, entry, item));
    if (secret) {
      const message = `the writeonly value of ${referenceTo(secret)} is left out of the attached data`;
      if (textOf(value) !== '') report.warning('data-not-attached', message, { at: secret, hint: HINT });
      continue;
    }
    const name = quotedName(entry, names);
    lines.delete(name);
    lines.set(name, `  ${name}: ${JSON.stringify(plainValue(value))}`);
  }
  if (lines.size === 0) return [];
  const bytes = Buffer.from(`{\n${[...lines.values()].join(',\n')}\n}\n`);
  return [{ name: 'data.json', mimeType: 'application/json', bytes, kind: 'data', description: 'The data filled in' }];
}

/** A cache of JSON-quoted item names, by page and tag. */
const quotedNamesOf = memoize((_: Form) => new Map<string, Map<string, string>>());

function quotedName(entry: Entry, known: Map<string, Map<string, string>>): string {
  const { page, option, indexes } = entry;
  const tag = numbered(entry.tag, entry.occurrence);
  if (option !== 'value' || indexes.length > 0 || tag === GLOBAL) {
    return JSON.stringify(`${page}.${tag}.${option}${indexes.map((index) => `[${index}]`).join('')}`);
  }
  let name = known.get(page)?.get(tag);
  if (name === undefined) {
    name = JSON.stringify(`${page}.${tag}`);
    known.set(page, (known.get(page) ?? new Map()).set(tag, name));
  }
  return name;
}

/** The XForms instances that data went into, which `--data` reads too. */
function attachedInstances({ instances }: SettledForm, options: AttachmentOptions, report: MessageSink): Attachment[] {
  return (instances?.filled(options.attachWriteonly === true) ?? []).map(({ id, xml, lacksSecrets }) => {
    if (lacksSecrets) {
      report.warning('data-not-attached', 'secret values are left out of the attached instance', { hint: HINT });
    }
    const description = `The instance ${id && `${id} `}with the data filled in`;
    return { name: 'data.xml', mimeType: 'application/xml', bytes: Buffer.from(`${xml}\n`), kind: 'data', description };
  });
}

function plainValue({ literal, elements }: Setting): unknown {
  return elements ? elements.map(plainValue) : literal;
}

const PICTURE_NAME = /\.(png|jpe?g|gif|tiff?|bmp|ras)$/i;

const bytesOfEnclosure = memoize(mimedataOf);

/** Data items also hold a form's own pictures, rich text and support files, which are no enclosures. */
function enclosuresOf(
  form: Form,
  entries: readonly Entry[],
  report: MessageSink,
  isWanted?: (data: Item, isFile: boolean) => boolean,
): Attachment[] {
  const pages = form.pages.map(secretsAndDataOf);
  if (pages.every(({ data }) => data.length === 0)) return [];
  const last = lastCandidatesOf(form.positions);
  if (pages.length !== last.pages.length || pages.some((page, at) => page !== last.pages[at])) {
    last.candidates = candidatesIn(form, pages);
    last.pages = pages;
  }
  return last.candidates.flatMap(({ item, name, mimeType, isFile, isEnclosure }): Attachment[] => {
    if (!(isWanted?.(item, isFile) ?? isEnclosure)) return [];
    if (!isFilled(item, entries) && isDesignerFile(form, item)) return [];
    try {
      const bytes = bytesOfEnclosure(item);
      const type = mimeType && /^[\w.+-]+\/[\w.+-]+$/.test(mimeType) ? mimeType : 'application/octet-stream';
      const description = `Enclosed in the form as ${referenceTo(item)}`;
      return [{ name: name || item.tag, mimeType: type, bytes, kind: 'enclosure', description }];
    } catch (error) {
      const message = `the enclosure ${quote(name || item.tag)} is damaged and is not attached (${reasonOf(error)})`;
      report.error('damaged-enclosure', message, { at: item });
      return [];
    }
  });
}

type PageUses = ReturnType<typeof secretsAndDataOf>;

/** The last result of `candidatesIn`, by the `positions` that all versions of a form share. */
const lastCandidatesOf = memoize((_: Form['positions']) => ({
  pages: [] as readonly PageUses[],
  candidates: [] as ReturnType<typeof candidatesIn>,
}));

/** The data items that hold something, and what the form uses each for. */
function candidatesIn(form: Form, pages: readonly PageUses[]) {
  const named = (option: 'data' | 'image') =>
    new Set(
      pages
        .flatMap(({ users }) => users[option])
        .map((item) => resolveItem(form, item.page, optionText(item, option).trim())),
    );
  const [targets, pictures] = [named('data'), named('image')];
  return pages
    .flatMap(({ data }) => data)
    .map((item) => {
      const name = optionText(item, 'filename').trim();
      const mimeType = optionText(item, 'mimetype').split(';')[0]?.trim().toLowerCase();
      const isFile = name !== '' && !pictures.has(item) && (!!mimeType || !PICTURE_NAME.test(name));
      const isEnclosure = isFile || targets.has(item) || optionText(item, 'datagroup').trim() !== '';
      return { item, name, mimeType, isFile, isEnclosure };
    });
}

const relevantItems = itemFilter(
  (item) => item.type === 'data' || item.options.has('data') || item.options.has('image') || isWriteOnly(item),
  { ignoresValue: true },
);

const groupedByUse = memoize((items: readonly Item[]) => {
  const having = (option: string) => items.filter(({ options }) => options.has(option));
  return {
    secrets: items.filter(isWriteOnly),
    data: items.filter((item) => item.type === 'data' && /\S/.test(optionText(item, 'mimedata'))),
    /** The items that have these options. */
    users: { data: having('data'), image: having('image') },
  };
});

function secretsAndDataOf(page: Page) {
  return groupedByUse(relevantItems(page));
}

/** Names are unique even on a disk that ignores case. */
function withSafeNames(attachments: readonly Attachment[]): Attachment[] {
  const taken = new Set<string>();
  return attachments.map((attachment) => {
    const safe = safeFileName(attachment.name);
    let name = safe;
    for (let number = 2; taken.has(name.toLowerCase()); number++) name = safe.replace(/(\.[^.]*)?$/, `-${number}$1`);
    taken.add(name.toLowerCase());
    return { ...attachment, name };
  });
}

const LONGEST_STEM_BYTES = 160;
/** Most names are like this, and need none of the slower rules. */
const PLAIN_NAME = /^(?!con|prn|aux|nul|com|lpt)\w[\w-]{0,99}\.\w{1,16}$/i;

/** The last part of a path, without what Windows forbids and without characters that hide or reorder others. */
export function safeFileName(path: string): string {
  if (PLAIN_NAME.test(path)) return path;
  const name = (path.split(/[\\/]/).at(-1) ?? '')
    .normalize()
    .replace(/[<>:"|?*\p{C}\p{Zl}\p{Zp}]/gu, '_')
    .replace(/^[\s.-]+|(?<![\s.])[\s.]+$/g, '')
    .replace(/^(?=(con|prn|aux|nul|com[\d¹²³]|lpt[\d¹²³]) *(\.|$))/i, '_');
  const extension = /\.[^.]{1,16}$/.exec(name)?.[0] ?? '';
  const stem = name.slice(0, name.length - extension.length);
  if (Buffer.byteLength(stem) <= LONGEST_STEM_BYTES) return name || 'attachment';
  const { read } = new TextEncoder().encodeInto(stem, new Uint8Array(LONGEST_STEM_BYTES));
  return stem.slice(0, read) + extension;
}
