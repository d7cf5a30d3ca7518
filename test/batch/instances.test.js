import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Report } from '../../src/base/messages.js';
import { InstanceCache } from '../../src/batch/instances.js';
import { render } from '../../src/index.js';
import { Pipeline, readForm } from '../../src/pipeline.js';
import { nodeHost } from '../../src/platform/host.js';
import { unpack } from '../../src/read/index.js';
import { Dice, SCALE, SEED } from '../fuzz/fuzz.js';
import { collect, NOW } from '../support/batch.js';
import { corpusFile, corpusForms, exampleFile } from '../support/forms.js';
import { instanceOf, UFDL_FORM, XFDL_FORM } from '../support/instances.js';
import { edited, makeSigner, signed } from '../support/signing.js';

/** With a host of its own, a batch prints in this thread. */
const host = { ...nodeHost, readAsset: (name) => nodeHost.readAsset(name) };

async function expectAsAlone(instances, options) {
  const results = await collect(instances, { ...options, host });
  expect(results).toHaveLength(instances.length);
  for (const [at, instance] of instances.entries()) {
    const alone = await render(instance, { ...options, host, now: NOW }).catch((error) => error);
    const what = `instance ${at}:\n${String(instance.bytes).slice(0, 5000)}`;
    expect(results[at].messages, what).toEqual(alone.messages);
    const same = results[at].files?.map(({ bytes }, file) => Buffer.compare(bytes, alone.files[file].bytes));
    expect(same, what).toEqual(alone.files?.map(() => 0));
  }
  return results;
}

/** A file that is no form any more is passed over, which `render` cannot do. */
function instancesOf(forms, count) {
  const dice = new Dice(SEED);
  const all = Array.from({ length: count }, () => instanceOf(dice.pick(forms), dice));
  return all.filter(({ bytes }) => /^\s*<\?xml[^<]*\?>.*?<(\w+:)?XFDL\b|^version = /s.test(bytes));
}

test.each([
  ['pdf', 40],
  ['html', 10],
])(
  'after any other files, an instance has the bytes and the messages that it has alone: %s',
  async (format, count) => {
    const signer = await makeSigner();
    const sound = [XFDL_FORM, UFDL_FORM];
    const forms = [...sound, XFDL_FORM, ...(await Promise.all(sound.map((form) => signed(form, signer))))];
    const results = await expectAsAlone(instancesOf(forms, count * SCALE), { format });
    const located = results.flatMap(({ messages }) => messages.filter(({ location }) => location));
    expect(located.map(({ code }) => code)).toEqual(expect.arrayContaining(['bad-location', 'bad-setting']));
  },
  60_000 * SCALE,
);

const LARGE = [exampleFile('delivery-note.xfdl'), exampleFile('timesheet.xfdl'), ...corpusForms().map(corpusFile)];

test.runIf(SCALE > 1).each(LARGE)(
  'the same for %s',
  async (path) => {
    const form = { name: 'form.xfdl', bytes: unpack(readFileSync(path), path) };
    await expectAsAlone(instancesOf([form], 4 + SCALE), {});
  },
  60_000 * SCALE,
);

test.each([XFDL_FORM, UFDL_FORM])('what instances of $name share is drawn once, and points into each', async (form) => {
  const cache = new InstanceCache();
  const captions = [];
  for (const input of [form, form, edited(form, 'Count', 'Cost'), edited(form, '\n', '\n\n')]) {
    const report = new Report();
    const read = readForm(input, {}, report, cache.read);
    const pipeline = new Pipeline(read, {}, report, { cache: cache.cachesFor(read).pipeline });
    const { groups } = (await pipeline.layOut(report)).document.sheets[0];
    const caption = groups.find(({ ref }) => ref === 'P.CAPTION');
    expect(caption.span.source).toBe(read.sources[0]);
    expect(caption.span.source.text.slice(caption.span.start)).toMatch(/^(<label sid=")?CAPTION/);
    captions.push(caption);
  }
  expect(captions.map((caption) => captions.indexOf(caption))).toEqual([0, 1, 1, 1]);
});
