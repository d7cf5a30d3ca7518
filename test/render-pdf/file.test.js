// One test for each place where src/render-pdf/file.ts relies on pdfkit's internals.
import { expect, test, vi } from 'vitest';
import { PdfKitFile } from '../../src/render-pdf/file.js';
import { deflatedStream, objectStream, storedStream, text, verbatim } from '../../src/render-pdf/syntax.js';
import { NOW } from './documents.js';
import { readPdf } from './reading.js';

function written(fill, { compress = false, title = 'A title' } = {}) {
  const file = new PdfKitFile(NOW, compress);
  file.addPage(200, 100);
  fill(file);
  file.endPages();
  file.end({ Title: title }, '');
  return file.take();
}

const latin1 = (bytes) => bytes.toString('latin1');

test('finished syntax, streams and page contents go in as they are', () => {
  const [stream, content] = [deflatedStream('finished '.repeat(50)), storedStream(Buffer.from('0 0 9 9 re f'))];
  const pdf = written(
    (file) => {
      file.addStream(stream, { Own: verbatim('[1/Two(3)]') });
      file.addPage(200, 100, content);
    },
    { compress: true },
  );
  expect(latin1(pdf)).toContain(
    `/Own [1/Two(3)]\n/Filter /FlateDecode\n/Length ${stream.bytes.length}\n>>\nstream\n${latin1(stream.bytes)}`,
  );
  expect(latin1(pdf)).toContain('<<\n/Length 12\n>>\nstream\n0 0 9 9 re f\nendstream');
  expect(readPdf(pdf).pages).toHaveLength(2);
});

test.each([false, true])('a reader finds the objects of a finished object stream (compress: %s)', (compress) => {
  const fill = (file) => {
    const first = file.nextId;
    const numbers = Array.from({ length: 3000 }, (_, number) => `${number}`);
    file.addObjectStream(
      objectStream(
        numbers.map((_, at) => first + at),
        numbers,
        false,
      ),
    );
    file.catalog.ViewerPreferences = file.open({ NumCopies: verbatim(`${first + 2999} 0 R`) });
  };
  expect(readPdf(written(fill, { compress })).copies).toBe(2999);
});

test('only an object that is ended unpacked can be seen in a compressed file', () => {
  const fill = (file) => {
    file.endUnpacked(file.open({ Seen: true }));
    file.add({ Hidden: true });
  };
  const pdf = latin1(written(fill, { compress: true, title: '/ByteRange' }));
  expect(pdf).toMatch(/\d+ 0 obj\n<<\n\/Seen true\n>>\nendobj/);
  expect(pdf).not.toMatch(/Hidden|\/ByteRange/);
});

test('the identifier depends on every kind of content, and on nothing else', () => {
  const identifier = (fill) => /\/ID \[<([\da-f]{32})> <\1>\]/.exec(latin1(written(fill)))[1];
  const kinds = (letter) => [
    (file) => file.add({ Value: letter }),
    (file) => file.addStream(storedStream(Buffer.from(letter))),
    (file) => file.addPage(9, 9, storedStream(Buffer.from(letter))),
  ];
  const identifiers = [...kinds('q'), ...kinds('Q')].map(identifier);
  expect(new Set(identifiers).size).toBe(6);
  expect(kinds('q').map(identifier)).toEqual(identifiers.slice(0, 3));
});

test('the keys of the name tree are in the order of their bytes, and no name is lost', () => {
  const names = ['b', 'aé', '__proto__', 'a%00e9', 'Ж', '10', '9'];
  const pdf = written((file) => {
    for (const name of names) {
      const F = file.addStream(storedStream(Buffer.from(name)));
      file.addEmbeddedFile(name, file.add({ Type: 'Filespec', UF: text(name), EF: { F, UF: F } }));
    }
  });
  const keys = [...latin1(pdf).matchAll(/^ {4}\((.*)\) \d+ 0 R$/gm)].map(([, key]) => key);
  expect(keys).toHaveLength(names.length);
  expect(keys).toEqual(keys.toSorted());
  const found = [...readPdf(pdf).attachments].map(([name, bytes]) => [name, String(bytes)]);
  expect(found.sort()).toEqual(names.map((name) => [name, name]).sort());
});

test('the outline, the parent tree and a form of our own are as ISO 32000 has them', () => {
  const pdf = latin1(
    written((file) => {
      for (const title of ['One', 'Two']) file.addBookmark(title, 0, 200);
      expect([file.addStructureParent([]), file.addStructureParent([])]).toEqual([0, 1]);
      file.catalog.AcroForm = { Fields: [] };
    }),
  );
  expect(pdf).toMatch(/\/Dest \[\d+ 0 R \/XYZ 0 100 0\]/);
  expect(pdf).toMatch(/\/Count 2\n\/First/);
  expect(pdf).toContain('/AcroForm <<\n/Fields []\n>>');
  expect(pdf).not.toMatch(/\/Limits|\/Dests|UseOutlines/);
});

test('a finished file leaves no tick waiting, which would keep it in memory during a loop of awaits', () => {
  const nextTick = vi.spyOn(process, 'nextTick');
  written(() => {});
  const waiting = nextTick.mock.calls.length;
  nextTick.mockRestore();
  expect(waiting).toBe(0);
});
