/** Tests whether two inputs of a layout step give the same result. A false negative costs only time. */

import type { Span } from '../../base/messages.js';
import type { Group } from '../../document.js';
import type { Color } from '../../form/colors.js';
import { type Item, isCustomName, type Option } from '../../form/model.js';
import { MovedOptions } from '../../form/moved-options.js';
import { OptionsWithValue } from '../../form/with-value.js';
import { isDeepStrictEqual } from '../../platform/equality.js';
import { sameBox } from '../boxes.js';
import type { ItemContent } from '../items/content.js';
import type { Plan } from '../items/plan.js';
import { isTinted } from '../overlap-fixes.js';
import { hasBuiltInLabel, holdsValue } from '../reading/index.js';

/** Forms store their own state in options that change with every record. Layout does not read those. */
function isReadByLayout(name: string): boolean {
  return isCustomName(name) ? /^(xforms:|vfd_)/.test(name) : name !== 'xmlmodel' && name !== 'printsettings';
}

const optionsOf = ({ options }: Item) => MovedOptions.originalsOf(options);

export function sameSpan(a: Span, b: Span): boolean {
  return a.start === b.start && a.end === b.end && a.source === b.source;
}

/** Whether two items, possibly from different files, agree in every option that layout reads except `value`. */
export function sameExceptValue(a: Item, b: Item): boolean {
  if (a.type !== b.type || a.writtenType !== b.writtenType) return false;
  if ((a.parent === undefined) !== (b.parent === undefined)) return false;
  if (OptionsWithValue.shareOthers(a.options, b.options)) return true;
  const matters = (name: string): boolean => name !== 'value' && isReadByLayout(name);
  const [one, other] = [optionsOf(a), optionsOf(b)];
  for (const [name, option] of one) if (!sameSetting(option, other.get(name)) && matters(name)) return false;
  for (const name of other.keys()) if (!one.has(name) && matters(name)) return false;
  return true;
}

export function showsSameValue(a: Item, b: Item): boolean {
  const [one, other] = [optionsOf(a).get('value'), optionsOf(b).get('value')];
  return a.formatted === b.formatted && sameSetting(one, other) && !one?.compute === !other?.compute;
}

/** Whether layout cannot tell two versions of an item apart. */
export function sameForLayout(a: Item | undefined, b: Item | undefined): boolean {
  if (a === b) return true;
  if (!a || !b) return false;
  const sameValue = optionsOf(a) === optionsOf(b) ? a.formatted === b.formatted : showsSameValue(a, b);
  return sameValue && sameExceptValue(a, b);
}

function sameSetting(a: Option | undefined, b: Option | undefined): boolean {
  if (a === b) return true;
  if (!a || !b || a.name !== b.name || a.literal !== b.literal || a.elements?.length !== b.elements?.length)
    return false;
  if (a.isCorrection !== b.isCorrection) return false;
  if (a.attributes !== b.attributes && !isDeepStrictEqual(a.attributes, b.attributes)) return false;
  if (!a.elements) return true;
  // Unescaped rich text is read from the form's source, so the source is compared.
  if (a.name === 'rtf' && writtenText(a) !== writtenText(b)) return false;
  for (let at = 0; at < a.elements.length; at++) if (!sameSetting(a.elements[at], b.elements?.[at])) return false;
  return true;
}

const writtenText = ({ source, start, end }: Span): string => source.text.slice(start, end);

/** Compares the content that an item takes from other items, such as help text and choices. */
export function sameContent(a: ItemContent, b: ItemContent): boolean {
  return (
    a.text === b.text &&
    a.isSigned === b.isSigned &&
    a.help === b.help &&
    a.picture === b.picture &&
    sameElements(a.selected, b.selected) &&
    sameElements(a.choices, b.choices)
  );
}

export function sameElements(a: readonly unknown[], b: readonly unknown[]): boolean {
  return a === b || (a.length === b.length && a.every((element, at) => element === b[at]));
}

/** Whether two plans give an item the same box. `width` is the width of that box. Not for containers. */
export function samePlacement(a: Plan, b: Plan, width: number): boolean {
  if (a.body.width !== b.body.width || a.body.height !== b.body.height || a.visible !== b.visible) return false;
  if (a.heightAt !== b.heightAt && a.heightAt?.(width) !== b.heightAt?.(width)) return false;
  // Plans that share their steps were copied from one plan, and differ only in what follows from their content.
  return a.steps === b.steps || isDeepStrictEqual(placingOf(a), placingOf(b));
}

function placingOf({ steps, toolbar, label, displayed, inline, rightToLeft }: Plan): unknown[] {
  return [steps, toolbar, label?.width, label?.height, label?.isBeside, displayed, inline, rightToLeft];
}

/** Whether replacing one group with the other leaves the names and the reading order of the page unchanged. */
export function sameForAnalysis(a: Group, b: Group, paper: Color): boolean {
  if (a === b) return true;
  if (a.ref !== b.ref || a.type !== b.type || a.role !== b.role || a.name !== b.name || !sameBox(a.box, b.box))
    return false;
  if (a.description !== b.description || a.isNamedByData !== b.isNamedByData) return false;
  if (a.hasOnlyHelp !== b.hasOnlyHelp || a.recognised !== b.recognised) return false;
  if (!holdsValue(a)) return a.value === b.value && isDeepStrictEqual(a.drawings, b.drawings);
  return (
    sameElements(frameOf(a), frameOf(b)) &&
    hasBuiltInLabel(a) === hasBuiltInLabel(b) &&
    isTinted(a, paper) === isTinted(b, paper)
  );
}

function frameOf({ drawings: [first] }: Group): unknown[] {
  if (first?.kind !== 'rectangle') return [];
  const { box, fill, stroke } = first;
  return stroke ? [fill, stroke.width, box.x, box.y, box.width, box.height] : [fill, box.height];
}
