/**
 * Writes the interactive fields of a fillable PDF. An input's frame and label stay in the page's content. Its value
 * moves into a widget's appearance stream, which a viewer replaces when someone types.
 */

import type { Face, Group, Sheet } from '../../document.js';
import { mapGroups } from '../../layout/index.js';
import type { Field, Widget, WidgetGroup } from '../../layout/widgets/index.js';
import type { PdfKitFile, PdfPage, PdfReference } from '../file.js';
import { addFonts } from '../font-program.js';
import type { PdfFace } from '../fonts.js';
import { PRINT } from '../links.js';
import type { Resources } from '../resources.js';
import { fillColor } from '../shapes.js';
import { asciiString, type Dictionary, type PdfValue, real, recordStream, reference } from '../syntax.js';
import { type Appearance, appearanceOf } from './appearance.js';
import { exactText, fieldEntries, stateName } from './entries.js';
import { typingFont } from './typing-font.js';

const ALIGNMENTS = { left: 0, center: 1, right: 2 };
/** ZapfDingbats characters, for viewers that draw the mark themselves. */
const MARKS = { check: '4', radio: 'l' };

/** The fields of one file. */
export class PdfFields {
  /** The top-level nodes of the field tree. */
  readonly #roots: PdfValue[] = [];
  #count = 0;
  readonly #fonts = new Map<PdfFace, PdfReference>();
  readonly #appearances = new Map<Group, Appearance>();
  /** The parent nodes of the current document. `endDocument` writes them, once all their children are known. */
  readonly #branches = new Map<string, PdfReference>();
  readonly #radios = new Map<Field, PdfReference>();
  readonly #open: PdfReference[] = [];

  constructor(
    readonly file: PdfKitFile,
    readonly resources: Resources,
    readonly compress: boolean,
  ) {}

  /** Returns the sheets without their widgets' values. It writes nothing, so it may still throw for a bad document. */
  takeValues(sheets: readonly Sheet[]): Sheet[] {
    this.#appearances.clear();
    return sheets.map((sheet) => {
      const emptied = new Map<Group, Group>();
      for (const group of sheet.groups as readonly WidgetGroup[]) {
        const { widget } = group;
        if (!widget) continue;
        if (widget.state === undefined) typingFont(this.resources.source.face(widget.look.face));
        const drawings = group.drawings.filter((drawing) => !widget.look.shown.includes(drawing));
        // The role `field` makes a check box's frame an artifact, like the frame of a text field.
        const frame: Group = { ...group, role: 'field', drawings };
        emptied.set(group, frame);
        this.#appearances.set(frame, appearanceOf(widget, sheet, this.resources));
      }
      return mapGroups(sheet, (group) => emptied.get(group) ?? group);
    });
  }

  /**
   * Completes and writes `annotation`. Fields with the same name share a value, so each record has its own `prefix`.
   */
  addWidget(group: WidgetGroup, annotation: PdfReference, sheet: Sheet, page: PdfPage, prefix: string): void {
    const widget = group.widget as Widget;
    const { field, look, state } = widget;
    const appearance = this.#appearances.get(group) as Appearance;
    const { scaleY } = sheet.transform;
    Object.assign(annotation.data, { Type: 'Annot', Subtype: 'Widget', F: PRINT, P: page.dictionary });
    annotation.data.Rect = appearance.rectangle;
    if (field.kind === 'radio') {
      const parent = this.#radios.get(field) ?? this.#addField(field, prefix, this.#openParent());
      this.#radios.set(field, parent);
      this.#adopt(annotation, parent);
    } else this.#addField(field, prefix, annotation);

    if (state === undefined) {
      const font = `/${this.#typingFontFor(look.face)} ${real(look.size * scaleY, 100)} Tf`;
      annotation.data.DA = asciiString(`${font} ${fillColor(look.color).trim()}`);
      annotation.data.Q = ALIGNMENTS[look.justify];
      // An invisible border acts as padding: viewers keep text inside it. They use only whole points of its width.
      annotation.data.BS = { W: Math.floor(look.margin * scaleY) };
      annotation.data.AP = { N: this.#addAppearance(appearance, `/Tx BMC ${appearance.operators} EMC`) };
    } else {
      const [on, off] = [appearance.operators, ''].map((operators) => this.#addAppearance(appearance, operators));
      annotation.data.AP = { N: { [stateName(state)]: on, Off: off } };
      annotation.data.AS = field.values.includes(state) ? stateName(state) : 'Off';
      annotation.data.DA = asciiString(`/ZaDb 0 Tf ${fillColor(look.color).trim()}`);
      annotation.data.MK = { CA: asciiString(MARKS[field.kind === 'radio' ? 'radio' : 'check']) };
    }
    annotation.end();
    page.annotations.push(reference(annotation.id));
    // Tab order follows the structure tree, which is in reading order.
    page.dictionary.data.Tabs = 'S';
  }

  endDocument(): void {
    for (const object of this.#open.splice(0)) object.end();
    this.#branches.clear();
    this.#radios.clear();
  }

  /** Writes the fields' fonts, and adds the AcroForm to the catalog. */
  end(now: Date): void {
    const fonts: Dictionary = {};
    for (const [face, font] of this.#fonts) {
      addFonts(this.file, [[typingFont(face), font]]);
      fonts[typingName(face)] = font;
    }
    this.file.catalog.AcroForm = { Fields: this.#roots, DR: { Font: fonts } };
    // The count lets `extract` detect that another program has flattened some fields.
    this.file.catalog.PieceInfo = { formpress: { LastModified: now, Private: { FieldCount: this.#count } } };
  }

  /** Fills `object` as the field's dictionary. Dots in the name separate the levels of the field tree. */
  #addField(field: Field, prefix: string, object: PdfReference): PdfReference {
    this.#name(object, prefix + field.name);
    Object.assign(object.data, fieldEntries(field));
    this.#count++;
    return object;
  }

  #name(object: PdfReference, fullName: string): PdfReference {
    const dot = fullName.lastIndexOf('.');
    object.data.T = exactText(fullName.slice(dot + 1));
    if (dot < 0) this.#roots.push(reference(object.id));
    else {
      const above = fullName.slice(0, dot);
      const parent = this.#branches.get(above) ?? this.#name(this.#openParent(), above);
      this.#branches.set(above, parent);
      this.#adopt(object, parent);
    }
    return object;
  }

  #openParent(): PdfReference {
    const parent = this.file.open({ Kids: [] });
    this.#open.push(parent);
    return parent;
  }

  #adopt(kid: PdfReference, parent: PdfReference): void {
    kid.data.Parent = parent;
    (parent.data.Kids as PdfValue[]).push(reference(kid.id));
  }

  /** Registers the font for typed text, and returns its resource name. */
  #typingFontFor(given: Face): string {
    const face = this.resources.source.face(given);
    if (!this.#fonts.has(face)) this.#fonts.set(face, this.file.open());
    return typingName(face);
  }

  /** Writes an appearance stream. Widgets never share one, because some programs edit it in place. */
  #addAppearance({ rectangle: [left, bottom, right, top], fonts }: Appearance, operators: string): PdfReference {
    const used = Object.fromEntries(fonts.map((font) => [font.resourceName, this.resources.font(font)]));
    // Compressing a short stream only makes it longer.
    return this.file.addStream(recordStream(operators, {}, this.compress && operators.length > 500), {
      Type: 'XObject',
      Subtype: 'Form',
      BBox: [0, 0, right - left, top - bottom],
      Resources: fonts.length > 0 ? { Font: used } : {},
    });
  }
}

const typingName = ({ resourceName }: PdfFace): string => `${resourceName}T`;
