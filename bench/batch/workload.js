// The work that every contender does: one form, and records whose values all differ.
import { createHash } from 'node:crypto';
import { existsSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { corpusFile } from '../support/corpus.js';

const VALUES = 60;
const here = (path) => fileURLToPath(new URL(path, import.meta.url));

/** A form of the corpus, or the example that stands in where there is no corpus. */
function realForm(name, example) {
  const path = corpusFile(name);
  return existsSync(path) ? path : here(`../../examples/${example}`);
}

export const FORM = realForm('da2062.xfdl', 'timesheet.xfdl');

const NOUNS = 'Cable Radio Tent Lamp Pump Rope Stove Drill Cot Filter Winch Shovel Battery'.split(' ');
const KINDS = 'steel small olive spare heavy folding sealed'.split(' ');

/** A value that fits its field, and is not that of the record before. */
export function valueFor({ kind }, column, record) {
  const seed = record * 7919 + column * 104_729;
  if (kind === 'code') return `${1000 + (seed % 9000)}-${String(record).padStart(6, '0')}`;
  if (kind === 'words') return `${NOUNS[seed % NOUNS.length]}, ${KINDS[seed % KINDS.length]}, lot ${record}-${column}`;
  return String(1 + (seed % (kind === 'count' ? 997 : 9)));
}

export const recordOf = (fields, record) => fields.map((field, column) => valueFor(field, column, record));

/** As pairs of name and value. About a third of the cells are empty, and other ones in each record. */
export function sparseRecordOf(fields, record) {
  const dice = createHash('shake128', { outputLength: fields.length }).update(`${record}`).digest();
  return fields.map((field, column) => [field.ref, dice[column] < 85 ? '' : valueFor(field, column, record)]);
}

export function writeRows(path, fields, count, valuesOf = recordOf) {
  const line = (cells) => `${cells.map((cell) => (cell.includes(',') ? `"${cell}"` : cell)).join(',')}\n`;
  const records = Array.from({ length: count }, (_, record) => line(valuesOf(fields, record + 1)));
  writeFileSync(path, line(fields.map(({ ref }) => ref)) + records.join(''));
  return path;
}

/** Fields from all printed pages, so that no page can be reused whole. The widest come first. */
export async function chooseFields(form) {
  const { inspect, render } = await import('../../dist/index.js');
  const [{ fillable, pages }, { sheets }] = [await inspect(form), await render(form)];
  const inputs = new Map(fillable.map((each) => [each.ref, each]));
  const byPage = pages
    .filter(({ tag }) => sheets.some(({ page }) => page === tag))
    .map(({ tag: page, items }) =>
      items
        .filter(({ visible }) => visible)
        .map(({ tag, box }) => ({ ...inputs.get(`${page}.${tag}`), width: box?.width }))
        .filter(
          ({ type, format = 'string', width }) => type === 'field' && width && /string|integer|float/.test(format),
        )
        .sort((a, b) => b.width - a.width),
    );
  const kindOf = ({ format = 'string', width }) => {
    if (format !== 'string') return 'digit';
    return width > 220 ? 'words' : width > 110 ? 'code' : 'count';
  };
  const taken = byPage
    .flatMap((list) => list.map((field, rank) => ({ ...field, rank })))
    .sort((a, b) => a.rank - b.rank);
  return taken.slice(0, VALUES).map((field) => ({ ref: field.ref, kind: kindOf(field) }));
}

/**
 * The form's pages as formpress lays them out, in points from the top left: all that a peer needs to draw the same.
 * The peers are spared reading, computes and line breaking. Font files are written to `folder`.
 */
export async function sceneOf(folder, form = FORM) {
  const [{ Pipeline }, { Report }] = [
    await import('../../dist/pipeline.js'),
    await import('../../dist/base/messages.js'),
  ];
  const fields = await chooseFields(form);
  const data = recordOf(fields, 1).map((value, column) => [fields[column].ref, value]);
  const pipeline = new Pipeline(form, {}, new Report(), { evaluate: { filling: true } });
  const [blank, { document }] = [await pipeline.layOut(new Report()), await pipeline.layOut(new Report(), data)];
  const blankValues = new Map(
    blank.document.sheets.flatMap(({ groups }) => groups).map(({ ref, value }) => [ref, value]),
  );
  const fonts = new Map();
  const fontOf = (face) => {
    const { name, bold, italic, ascent, descent } = face;
    const path = join(folder, `${name}.ttf`);
    if (!fonts.has(name)) writeFileSync(path, face.bytes);
    fonts.set(name, { name, path, family: name.split('-')[0], bold, italic, ascent, descent });
    return name;
  };
  const pages = document.sheets.map(({ width, height, groups, transform: { scaleX, scaleY, left, top } }) => {
    const [texts, boxes] = [[], []];
    const place = (x, y) => ({ x: left + x * scaleX, y: top + y * scaleY });
    for (const { ref, value, drawings } of groups) {
      let column = fields.findIndex((field) => field.ref === ref);
      // Such as a total. The peers repeat the first record's.
      const isComputed = value !== blankValues.get(ref);
      for (const drawing of drawings) {
        if (drawing.kind === 'text' && drawing.runs.length > 0) {
          const { text, x, y, size, part, runs } = drawing;
          const isValue = column >= 0 && part === 'value';
          const style = { size: size * scaleY, width: drawing.width * scaleX, font: fontOf(runs[0].face) };
          texts.push({ ...place(x, y), ...style, ...(isValue ? { column } : { text, isComputed }) });
          if (isValue) column = -1;
        } else if (drawing.kind === 'rectangle') {
          const { box, fill, stroke } = drawing;
          const size = { width: box.width * scaleX, height: box.height * scaleY };
          boxes.push({
            ...place(box.x, box.y),
            ...size,
            fill,
            stroke: stroke?.color,
            line: (stroke?.width ?? 0) * scaleX,
          });
        }
      }
    }
    return { width, height, texts, boxes };
  });
  return { form: basename(form), title: document.title, fields, fonts: [...fonts.values()], pages };
}
