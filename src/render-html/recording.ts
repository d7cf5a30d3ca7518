import type { Box, Face, Group, TextLine } from '../document.js';
import type { Color } from '../form/colors.js';
import { sameBox } from '../layout/index.js';
import type { ItemContext } from './items.js';
import type { Rule } from './styles.js';
import { linkTarget } from './urls.js';

type Warning = Parameters<ItemContext['report']['warning']>;

/**
 * A cached view, with what building it read from the context (to check that it is still valid) and what it added there
 * (CSS rules, characters for font subsets and warnings, to add them again).
 */
export class Recording<View> {
  readonly view: View;
  readonly #window: Box;
  readonly #links: (readonly [Group, string | undefined])[] = [];
  readonly #backdrops: (readonly [TextLine, Color | undefined])[] = [];
  #checkedBackdrops: object | undefined;
  readonly #families = new Map<Face, string>();
  /** For each face, its characters beyond ASCII. */
  readonly #texts = new Map<Face, string>();
  readonly #rules = new Set<Rule>();
  readonly #warnings: Warning[] = [];

  constructor(groups: readonly Group[], context: ItemContext, make: (context: ItemContext) => View) {
    const { styles, fonts, report } = context;
    const familyOf = (face: Face): string => {
      const family = fonts.familyOf(face);
      this.#families.set(face, family);
      return family;
    };
    const add = (face: Face, text: string): boolean => {
      familyOf(face);
      const isNeeded = fonts.add(face, text);
      for (const character of isNeeded ? text : '') {
        const known = this.#texts.get(face) ?? '';
        if (character > '~' && !known.includes(character)) this.#texts.set(face, known + character);
      }
      return isNeeded;
    };
    const warning = (...all: Warning): void => {
      this.#warnings.push(all);
      report.warning(...all);
    };
    this.view = styles.listing(this.#rules, () => make({ ...context, fonts: { familyOf, add }, report: { warning } }));
    this.#window = context.window;
    for (const group of groups) {
      for (const drawing of group.drawings) {
        if (drawing.kind === 'text') this.#backdrops.push([drawing, context.backdrops.get(drawing)]);
        if (drawing.kind === 'link') this.#links.push([group, linkTarget(group, context.pageIds)]);
      }
    }
  }

  /** If the view is valid in this context, repeats its side effects there and returns true. */
  replay({ window, pageIds, backdrops, styles, fonts, report }: ItemContext): boolean {
    if (!sameBox(this.#window, window)) return false;
    for (const [group, href] of this.#links) if (linkTarget(group, pageIds) !== href) return false;
    if (backdrops.ofForm !== this.#checkedBackdrops) {
      for (const [line, color] of this.#backdrops) if (backdrops.get(line) !== color) return false;
      this.#checkedBackdrops = backdrops.ofForm;
    }
    // Checked last because `familyOf` adds the face to the page, which building the view would do in the same order.
    for (const [face, family] of this.#families) if (fonts.familyOf(face) !== family) return false;
    styles.useAll(this.#rules);
    for (const [face, text] of this.#texts) fonts.add(face, text);
    for (const warning of this.#warnings) report.warning(...warning);
    return true;
  }
}
