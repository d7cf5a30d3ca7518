import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { create } from 'fontkit';
import { describe, expect, test } from 'vitest';
import { render } from '../../src/index.js';
import { nodeHost } from '../../src/platform/host.js';
import { Subsetter } from '../../src/render-html/fonts.js';
import { htmlBackEnd } from '../../src/render-html/index.js';
import { invoke } from '../support/cli.js';
import { codesOf, exampleFile, folderWith, ROOT, ufdl } from '../support/forms.js';
import { renderHtml } from '../support/html.js';

const saying = (text) => ufdl(`l = new label { value = "${text}"; }`, 'label = "Permit";');
const has = (font, character) => font.hasGlyphForCodePoint(character.codePointAt(0));

describe('fonts', () => {
  test('an inline font holds what the page uses, and not the rest', async () => {
    const { html } = await renderHtml(saying('Жé'));
    const font = create(Buffer.from(/data:font\/woff;base64,([^"]+)/.exec(html)[1], 'base64'));
    expect([...'ЖéΩł'].map((character) => has(font, character))).toEqual([true, true, false, false]);
  });

  test('a face is taken out of its collection', async () => {
    const files = ['DejaVuSansMono', 'DejaVuSerif'].map((name) =>
      nodeHost.readAsset(`dejavu-fonts-ttf/ttf/${name}.ttf`),
    );
    const header = Buffer.from('ttcf\0\x01\0\0\0\0\0\x02\0\0\0\0\0\0\0\0', 'latin1');
    let start = header.length;
    files.forEach((file, index) => {
      header.writeUInt32BE(start, 12 + 4 * index);
      for (let table = 0; table < file.readUInt16BE(4); table++) {
        file.writeUInt32BE(file.readUInt32BE(20 + 16 * table) + start, 20 + 16 * table);
      }
      start += file.length;
    });
    const face = { name: 'DejaVuSerif', bytes: Buffer.concat([header, ...files]) };
    expect(create(await new Subsetter().embedded(face, new Set())).postscriptName).toBe('DejaVuSerif');
  });

  test('a font that cannot be cut is an error that names it', async () => {
    const subset = new Subsetter().embedded({ name: 'Broken', bytes: Buffer.from('no font') }, new Set());
    await expect(subset).rejects.toMatchObject({ code: 'font-subset', message: expect.stringContaining('Broken') });
  });

  test('a back end that is used again reads no template again, and carries nothing over', async () => {
    const read = [];
    const host = { ...nodeHost, readAsset: (name) => read.push(name) && nodeHost.readAsset(name) };
    const format = htmlBackEnd();
    await render(saying('Жук'), { format, host });
    const { files } = await render(saying('two'), { format, host });
    expect(read.filter((name) => name.endsWith('/document.hbs'))).toHaveLength(1);
    expect(Buffer.from(files[0].bytes).toString()).toBe((await renderHtml(saying('two'))).html);
  });
});

describe('shared assets', () => {
  test('pages with different text share the same files', async () => {
    const [one, other] = await Promise.all(
      ['one', 'déjà – €'].map((text) => renderHtml(saying(text), { assets: 'a b' })),
    );
    const paths = one.files.slice(1).map(({ path }) => path);
    expect(paths).toEqual([expect.stringMatching(/^a b\/formpress-\w+\.css$/), expect.stringMatching(/\.woff$/)]);
    expect(other.files.slice(1).map(({ path }) => path)).toEqual(paths);
    for (const path of paths) expect(one.html).toContain(`"${path.replace(' ', '%20')}"`);
    expect(one.html).not.toContain('data:font');
  });

  test('a page beyond Latin gets a font that has its letters', async () => {
    const { files } = await renderHtml(saying('Жук'), { assets: 'assets' });
    expect(has(create(files.at(-1).bytes), 'Ж')).toBe(true);
  });

  test.each(['/srv/assets', 'https://example.org/assets'])('%s is refused', async (assets) => {
    await expect(renderHtml(saying('x'), { assets })).rejects.toMatchObject({ code: 'assets' });
  });

  test.each(['site/forms/shared', 'site/shared'])('--assets %s starts from the working folder', async (assets) => {
    const cwd = folderWith();
    const words = ['render', exampleFile('timesheet.xfdl'), '-o', 'site/forms/a.html', '--assets', assets];
    const { status, stderr } = await invoke(words, { cwd });
    expect(status, stderr).toBe(0);
    const urls = readFileSync(join(cwd, 'site/forms/a.html'), 'utf8').match(/[^"]+\.(css|woff)(?=")/g);
    expect(urls).toHaveLength(readdirSync(join(cwd, assets)).length);
    for (const url of urls) expect(existsSync(join(cwd, 'site/forms', url))).toBe(true);
  });
});

describe('templates', () => {
  const using = (files) => renderHtml(saying('x'), { template: folderWith(files) });

  test("the manual's house header works", async () => {
    const manual = readFileSync(join(ROOT, 'docs/guides/html.md'), 'utf8');
    const blocks = [...manual.matchAll(/`house\/([\w.]+)`:\n\n```\w+\n(.*?)```/gs)].map(([, name, text]) => [
      name,
      text,
    ]);
    const { html, messages } = await using({ ...Object.fromEntries(blocks), 'crest.svg': '<svg/>' });
    expect(html).toMatch(
      /<header class="house">\s*<img src="data:image\/svg\+xml;base64,PHN2Zy8\+".*<h1>Permit<\/h1>/s,
    );
    expect(html).toMatch(/<style>.*\.house p \{.*<\/style>/s);
    expect(messages).toEqual([]);
  });

  test('a copy of templates/ changes nothing, whatever its line ends', async () => {
    const folder = join(ROOT, 'templates/html');
    const copy = (name) => [`html/${name}`, readFileSync(join(folder, name), 'utf8').replaceAll('\n', '\r\n')];
    const { html, messages } = await using(Object.fromEntries(readdirSync(folder).map(copy)));
    expect([html, messages]).toEqual([(await renderHtml(saying('x'))).html, []]);
  });

  test('a new partial can be used, and a misspelt name is reported', async () => {
    const result = await using({ 'footer.hbs': '{{> legal}}', 'legal.hbs': '<footer>Ours</footer>', 'heder.hbs': '' });
    expect(result.html).toContain('<footer>Ours</footer>');
    expect(codesOf(result)).toEqual(['template-unused']);
    expect(result.messages[0].hint).toBe('did you mean header.hbs?');
  });

  test.each([
    '{{#if title}}',
    '{{> absent}}',
    '{{shout title}}',
    '{{picture "../logo.png"}}',
    '{{> header}}',
    Buffer.from('Café', 'latin1'),
  ])('the fault in %s names its file', async (text) => {
    const fault = { code: 'template', message: expect.stringContaining('header.hbs') };
    await expect(using({ 'header.hbs': text })).rejects.toMatchObject(fault);
  });

  test.each(['absent', '.'])('a folder without templates is an error: %s', async (name) => {
    const template = join(folderWith(), name);
    await expect(renderHtml(saying('x'), { template })).rejects.toMatchObject({ code: 'template' });
  });
});
