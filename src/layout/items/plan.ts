import { isContainerType, traitsOf } from '../../form/item-types.js';
import type { Item } from '../../form/model.js';
import { isDisplayed, isPrintVisible, keyword } from '../../form/options.js';
import { findItem } from '../../form/references.js';
import { type ItemLocation, readItemlocation } from '../itemlocation.js';
import { ownRightToLeft } from '../mirror.js';
import type { Note } from '../notes.js';
import type { FontCatalog } from '../text/catalog.js';
import { textSize } from '../text/draw.js';
import { contentOf, type ItemContent, type LayoutContext } from './content.js';
import { OptionReader } from './option-reader.js';
import { type Padding, paddingOf } from './padding.js';
import { richFont } from './rich.js';
import { type Size, type Sizes, sizesOf } from './size.js';
import { type Scale, scaleOf } from './slider.js';
import { type ItemStyle, itemStyle, labelStyle, type PageStyle } from './style.js';
import { noteUnsupported } from './unsupported.js';

/** An item's content, style and size: everything that is known before it is positioned. */
export interface Plan extends Sizes, ItemLocation {
  readonly item: Item;
  readonly page: PageStyle;
  readonly content: ItemContent;
  /** The content before rich text replaced its value. */
  readonly plain: ItemContent;
  readonly style: ItemStyle;
  /** The built-in label, which stands above the item, or after a choice in a group. */
  readonly label: (Size & { readonly style: ItemStyle; readonly isBeside: boolean }) | undefined;
  /** An invisible item still takes up its space, and others can be placed relative to it. */
  readonly visible: boolean;
  /** An item that is not displayed is invisible, and takes up no space. */
  readonly displayed: boolean;
  /** Whether it follows the item before on the same line, unless its `itemlocation` says otherwise. */
  readonly inline: boolean;
  /** Undefined if the direction is inherited from its container or page. */
  readonly rightToLeft: boolean | undefined;
  readonly imagemode: 'clip' | 'scale' | 'resize';
  readonly padding: Padding;
  /** For a table: pixels before each row. */
  readonly rowPadding: number;
  /** For an item that is drawn as a scale. */
  readonly scale: Scale | undefined;
  readonly notes: readonly Note[];
}

export function planItem(item: Item, page: PageStyle, context: LayoutContext): Plan {
  const { fonts } = context;
  const { shape } = traitsOf(item.type);
  const reader = new OptionReader(item);
  const [plain, plainStyle] = [contentOf(reader, context), itemStyle(reader, page, fonts)];
  const rich = richFont(reader, plainStyle.font, fonts);
  const content = rich ? { ...plain, text: rich.text } : plain;
  const own = rich ? { ...plainStyle, font: rich.font } : plainStyle;
  const style = content.isSigned && !reader.given('bgcolor', 'printbgcolor') ? { ...own, background: undefined } : own;
  noteUnsupported(reader, page.variables);
  return {
    item,
    page,
    content,
    plain,
    style,
    label: content.label === '' || shape === 'none' ? undefined : planLabel(reader, content.label, page, context),
    ...(isContainerType(item.type) ? { body: { width: 0, height: 0 } } : sizesOf(reader, content, style)),
    ...readItemlocation(reader),
    // A signed button that is visible on screen is printed too.
    visible: isPrintVisible(item) || (content.isSigned && keyword(item, 'visible') !== 'off' && isDisplayed(item)),
    displayed: isDisplayed(item),
    inline: reader.keyword('layoutflow', ['block', 'inline']) === 'inline',
    rightToLeft: ownRightToLeft(reader),
    imagemode: reader.keyword('imagemode', ['clip', 'scale', 'resize']) ?? 'scale',
    padding: paddingOf(reader),
    rowPadding: reader.count('rowpadding', -100) ?? 0,
    scale: shape === 'scale' ? scaleOf(reader) : undefined,
    notes: reader.notes,
  };
}

/**
 * Copies a plan for another item. The fields are listed because this runs often, and a spread is several times slower.
 */
export function withItem(plan: Plan, item: Item): Plan {
  return {
    item,
    page: plan.page,
    content: plan.content,
    plain: plan.plain,
    style: plan.style,
    label: plan.label,
    body: plan.body,
    heightAt: plan.heightAt,
    steps: plan.steps,
    toolbar: plan.toolbar,
    visible: plan.visible,
    displayed: plan.displayed,
    inline: plan.inline,
    rightToLeft: plan.rightToLeft,
    imagemode: plan.imagemode,
    padding: plan.padding,
    rowPadding: plan.rowPadding,
    scale: plan.scale,
    notes: plan.notes,
  } satisfies Record<keyof Plan, unknown>;
}

/** The checkgroup or radiogroup that the item is a choice of. */
export function choiceGroupOf({ page, parent }: Item, { form }: LayoutContext): Item | undefined {
  const container = parent === undefined ? undefined : findItem(form, page, parent);
  return container && traitsOf(container.type).input === 'group' ? container : undefined;
}

/** A choice's label is set in its group's font, unless it has its own. */
function choiceStyle(reader: OptionReader, group: Item, page: PageStyle, fonts: FontCatalog): ItemStyle {
  const own = labelStyle(reader, page, fonts);
  const { font, color } = itemStyle(new OptionReader(group), page, fonts);
  const keepsColor = reader.given('labelfontcolor', 'printlabelfontcolor') || !group.options.has('fontcolor');
  return { ...own, middle: true, ...(!reader.given('labelfontinfo') && { font }), ...(!keepsColor && { color }) };
}

function planLabel(reader: OptionReader, text: string, page: PageStyle, context: LayoutContext): Plan['label'] {
  const group = choiceGroupOf(reader.item, context);
  const style = group ? choiceStyle(reader, group, page, context.fonts) : labelStyle(reader, page, context.fonts);
  const { width, height } = textSize(style.font.typeface.toUnicode(text), style);
  return { style, isBeside: !!group, width: width + 2 * style.borderWidth, height: height + 2 * style.borderWidth };
}
