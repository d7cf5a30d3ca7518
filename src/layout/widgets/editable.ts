import type { Group, Sheet } from '../../document.js';
import { takesInput } from '../../fill/index.js';
import { groupOf, radiosByGroup } from '../../form/groups.js';
import { isExternalType } from '../../form/item-types.js';
import type { Form, Item, SettledForm } from '../../form/model.js';
import { namesakes } from '../../form/namesakes.js';
import { isOn, isWriteOnly, keyword, optionText } from '../../form/options.js';
import { findItem, referenceTo } from '../../form/references.js';
import { signedInstanceData, signedOptions } from '../../sign/index.js';
import { BoxIndex, sharedArea } from '../index.js';

export function containerOf(form: Form, { page, parent }: Item): Item | undefined {
  return parent === undefined ? undefined : findItem(form, page, parent);
}

/** Returns a test of whether a person could edit an item. `read` is the unfilled form, to which signatures refer. */
export function editableIn(read: Form, form: SettledForm): (item: Item) => boolean {
  const isSignedOption = signedOptions(read);
  const isSignedData = signedInstanceData(read);
  const bound = isSignedData ? (form.instances?.bound() ?? []) : [];
  const showSignedData = new Set(
    bound.filter(({ element, attribute }) => isSignedData?.(element, attribute)).map(({ item }) => referenceTo(item)),
  );
  return (item) => {
    // A PDF viewer would either save a typed secret where anyone can read it, or lose it.
    if (isWriteOnly(item)) return false;
    // With a duplicate tag, a drawn group cannot be matched to one item.
    if (namesakes(form, item.page, item.tag).filter(({ type }) => isExternalType(type)).length > 1) return false;
    let top = item;
    for (let each: Item | undefined = item; each; each = containerOf(form, each)) {
      if (keyword(each, 'active') === 'off' || showSignedData.has(referenceTo(each))) return false;
      top = each;
    }
    const data = optionText(item, 'xforms:data');
    // A bound item's value is in the instance data, so the instance's signature decides, not that of the `value`
    // option.
    const isBound = data !== '' || item.options.has('xforms:value');
    return takesInput(item) && data !== 'calculated' && (isBound || !isSignedOption?.(top, 'value'));
  };
}

/** Whether a radio button of the same group is on and not editable, so that nothing could turn it off. */
export function hasFixedChoice(form: Form, radio: Item, editable: ReadonlyMap<string, unknown>): boolean {
  const radios = radiosByGroup(form).get(groupOf(radio)) ?? [];
  return radios.some((other) => isOn(other) && !editable.has(referenceTo(other)));
}

/** An item that paints over this share of an input hides it. */
const HIDING_SHARE = 0.9;

/** The inputs that later groups paint over. PDF fields are drawn above the page, so a field would reveal them. */
export function hiddenGroups({ groups }: Sheet, among: (group: Group) => boolean): Set<Group> {
  const hidden = new Set<Group>();
  const inputs = new BoxIndex<Group>();
  for (const group of groups) {
    for (const drawing of group.drawings) {
      if (drawing.kind !== 'rectangle' || !drawing.fill) continue;
      for (const input of inputs.overlapping(drawing.box)) {
        const { box } = input;
        if (sharedArea(box, drawing.box) >= HIDING_SHARE * box.width * box.height) hidden.add(input);
      }
    }
    if (among(group)) inputs.add(group);
  }
  return hidden;
}
