import { describe, expect, test } from 'vitest';
import { render } from '../../src/index.js';
import { codesOf, corpusFile, hasCorpus, xfdl } from '../support/forms.js';
import { layOut } from '../support/layout.js';
import { sweep } from '../support/sweep.js';
import { xforms } from '../support/xforms.js';

const fields = (labels) => labels.map((label, at) => `<field sid="F${at}"><label>${label}</label></field>`).join('');
const formOf = (wording, more = '') => xfdl(fields(wording.split(', ')) + more);
const PORTUGUESE = 'Nome, Endereço, Telefone, Assinatura, Data de nascimento, Cidade';

describe('a form that states no language', () => {
  test.each([
    ['pt', PORTUGUESE],
    ['de', 'Name, Vorname, Geburtsdatum, Anschrift, Ort, Datum, Unterschrift des Antragstellers'],
    ['fr', 'Nom, Prénom, Adresse, Code postal, Date de naissance, Signature du demandeur'],
    ['es', 'Nombre, Apellidos, Fecha de nacimiento, Domicilio, Firma del solicitante'],
    ['nl', 'Naam, Adres, Woonplaats, Handtekening, Geboortedatum, Telefoonnummer'],
    ['uk', 'Прізвище, Дата народження, Місце проживання, Підпис заявника'],
    ['el', 'Ονοματεπώνυμο, Ημερομηνία γέννησης, Διεύθυνση, Υπογραφή'],
    ['en', 'Name, Address, Date of birth, Signature of applicant'],
    ['en', 'Loss payee, Mortgagee, Lienholder, Deposit premium'],
    ['en', 'Alpha, Beta, Gamma, Delta, Epsilon, Zeta'],
    ['en', 'Qty'],
  ])('is declared %s for "%s", without a message', async (language, wording) => {
    expect(await layOut(formOf(wording))).toMatchObject({ language, messages: [] });
  });

  test('has that language in HTML, and for the words that formpress adds', async () => {
    const html = Buffer.from((await render(formOf(PORTUGUESE), { format: 'html' })).files[0].bytes).toString();
    expect(html).toContain('<html lang="pt">');
    expect((await layOut(formOf(PORTUGUESE))).words.Page).toBe('Página');
  });

  test('is judged by the labels of its XForms controls', async () => {
    const input = (label, at) =>
      `<field sid="F${at}"><xf:input ref="a"><xf:label>${label}</xf:label></xf:input></field>`;
    expect((await layOut(xforms('<a/>', PORTUGUESE.split(', ').map(input).join('')))).language).toBe('pt');
  });

  test('is not swayed by values, whether stored, filled in or copied into a label', async () => {
    const text = 'O requerente declara que as informações prestadas neste formulário são verdadeiras';
    const more = `<field sid="V"><value>${text}</value></field><label sid="L"><value compute="V.value">${text}</value></label>`;
    const page = await layOut(formOf('Remit', `${more}<label sid="M"/>`), { set: { F0: text, M: text } });
    expect(page.language).toBe('en');
  });

  test('says so where its wording leaves doubt, until --lang names it', async () => {
    // Welsh, which the detector does not know.
    const form = formOf('Enw llawn, Rhif ffôn, Tŷ, Cyfeiriad, Llofnod yr ymgeisydd, Dŵr');
    expect(await render(form)).toMatchObject({
      verdict: 'complete',
      messages: [{ code: 'language-unsure', hint: expect.stringContaining('--lang') }],
    });
    expect(await layOut(form, { lang: 'cy' })).toMatchObject({ language: 'cy', messages: [] });
  });
});

const REAL = {
  'college-exam': 'pt',
  'college-shift': 'pt',
  'college-transfer': 'pt',
  da6: 'en',
  da2062: 'en',
  acord3: 'en',
};

test.skipIf(!hasCorpus).each(sweep(Object.keys(REAL), ['college-shift']))('the real form %s', async (name) => {
  const page = await layOut(corpusFile(`${name}.xfdl`));
  expect(page.language).toBe(REAL[name]);
  expect(codesOf(page)).not.toContain('language-unsure');
});
