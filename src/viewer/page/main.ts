/** The viewer's page. It shows what the workers give it, and knows nothing of forms. */
import type { OpenedForm, Place, Step } from '../protocol.js';
import { announce, button, byId, counted, create, save, unpack } from './dom.js';
import { FindBar } from './find-bar.js';
import { findingsOf, VERDICTS } from './findings.js';
import { type OpenFile, OpenFiles, type State } from './open-files.js';
import { clearPaper, print } from './printing.js';
import { Sheets } from './sheets.js';

const STEPS: Record<Step, string> = {
  read: 'Reading the file…',
  evaluate: 'Working out its values…',
  print: 'Laying out the sheets…',
};
const STATES = { waiting: 'Waiting', reading: 'Reading…', stopped: 'Stopped', refused: 'Not opened' };
const XLSX = 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet';

const sheets = new Sheets();
const findBar = new FindBar(sheets);
const files = new OpenFiles(onChange, () => shown);
/** Each file's button in the list. */
const listed = new Map<OpenFile, HTMLElement>();
const allPages = byId<HTMLInputElement>('all-pages');
const picker = byId<HTMLInputElement>('files');
let shown: OpenFile | undefined;
/** A place on a page that is not printed, while the form is read again with all its pages. */
let awaitedPlace: Place | undefined;
/** The print that is being prepared. */
let printing: symbol | undefined;

const shownForm = () => (shown?.state.kind === 'opened' ? shown.state.form : undefined);
const wordsFor = (state: State) => (state.kind === 'opened' ? VERDICTS[state.form.verdict] : STATES[state.kind]);

function open(chosen: readonly File[]): void {
  const added = files.add(chosen);
  const [first] = added;
  if (!first) return;
  for (const file of added) {
    const entry = button('', () => select(file), create('bdi', '', file.file.name), create('span', 'state', 'Waiting'));
    listed.set(file, entry);
    byId('forms').firstElementChild?.append(create('li', '', entry));
  }
  byId('forms').hidden = listed.size < 2;
  byId('start').hidden = true;
  byId('work').hidden = byId('choose-more').hidden = false;
  // An include may come before its form.
  select(added.find(({ file }) => /\.(xfdl?|ufdl?|frm)$/i.test(file.name)) ?? first);
  byId('name').focus();
}

function select(file: OpenFile): void {
  if (shown) listed.get(shown)?.removeAttribute('aria-current');
  listed.get(file)?.setAttribute('aria-current', 'true');
  shown = file;
  awaitedPlace = undefined;
  show(file);
}

function onChange(file: OpenFile): void {
  const { state } = file;
  const tone = state.kind === 'opened' ? state.form.verdict : state.kind === 'refused' ? 'failed' : '';
  listed.get(file)?.lastElementChild?.replaceWith(create('span', `state ${tone}`, wordsFor(state)));
  if (file === shown) show(file);
}

function show(file: OpenFile): void {
  const { state } = file;
  const { name } = file.file;
  const form = shownForm();
  const hadFocus = document.activeElement as HTMLElement;
  const isBusy = state.kind === 'waiting' || state.kind === 'reading';
  document.title = `${name} – formpress viewer`;
  byId('name').textContent = name;
  byId('title').textContent = form && !name.startsWith(form.title) ? form.title : '';
  byId('actions').hidden = byId('tools').hidden = byId('sheets').hidden = !form;
  byId('waiting').hidden = !isBusy;
  byId('refusal').hidden = isBusy || !!form;
  byId('findings').replaceChildren(...(form ? findingsOf(form, goTo) : []));
  showPageChoice(file, form);
  printing = undefined;
  clearPaper();
  sheets.show(form);
  findBar.show(form);

  if (isBusy) {
    const step = state.kind === 'reading' ? state.step : undefined;
    byId('step').textContent = step ? STEPS[step] : state.kind === 'waiting' ? 'Waiting for its turn…' : 'Starting…';
    byId<HTMLProgressElement>('progress').value = Object.keys(STEPS).indexOf(step ?? '') + 1;
    announce(`Reading ${name}`);
  } else if (form) {
    announce(`${name}: ${counted(form.sheets.length, 'sheet')}. ${wordsFor(state)}.`);
    if (awaitedPlace) goTo(awaitedPlace);
  } else if (state.kind === 'refused') {
    const { problem, advice, detail = '' } = state.refusal;
    byId('refusal').replaceChildren(
      create('h3', '', problem),
      create('p', '', advice),
      create('p', 'faint small', detail),
    );
    announce(`${name}: ${problem} ${advice}`);
  } else {
    const again = button('', () => files.readAgain(file), 'Read it again');
    byId('refusal').replaceChildren(create('h3', '', 'Reading was stopped.'), again);
    announce(`${name}: reading was stopped.`);
  }
  // What had the focus may be gone now.
  if (hadFocus.offsetParent === null && hadFocus !== document.body) byId('name').focus();
}

/** While the form is read again, the box stays, and so keeps the focus. */
function showPageChoice(file: OpenFile, form: OpenedForm | undefined): void {
  const label = byId('unprinted');
  allPages.checked = file.allPages;
  label.hidden = form ? form.unprintedPages === 0 : document.activeElement !== allPages && !file.allPages;
  const pages = form?.unprintedPages === 1 ? 'page' : `${form?.unprintedPages ?? ''} pages`;
  label.lastElementChild?.replaceChildren(`Show the ${pages} that the form does not print`);
}

function showAllPages(wanted: boolean): void {
  if (!shown) return;
  shown.allPages = wanted;
  if (shown.state.kind === 'reading') files.stop(shown);
  files.readAgain(shown);
}

function goTo(place: Place): void {
  const all = shownForm()?.sheets ?? [];
  awaitedPlace = undefined;
  if (place.sheet === undefined && !shown?.allPages) {
    awaitedPlace = place;
    showAllPages(true);
    return;
  }
  const itemOn = (index: number) => all[index]?.items.find(({ ref }) => ref === place.ref);
  const ofPage = all.flatMap(({ page }, index) => (page === place.page ? index : []));
  const index = place.sheet ?? ofPage.find(itemOn) ?? ofPage[0];
  if (index === undefined) return;
  sheets.goTo(index, place.area ?? itemOn(index)?.area);
  announce(`${place.ref} is on sheet ${index + 1}.`);
}

function saveAs(extension: string, bytes: Uint8Array | undefined, type: string): void {
  if (shown && bytes) save(`${shown.file.name.replace(/(?<=.)\.[^.]*$/, '')}.${extension}`, bytes, type);
}

/** A second press stops the first. */
async function printShown(): Promise<void> {
  const form = shownForm();
  const control = byId('print');
  const job = Symbol();
  printing = printing ? undefined : job;
  if (!form || !printing) return;
  announce('Preparing the sheets for printing.');
  try {
    await print(form, (done) => {
      if (printing === job) control.textContent = `Stop (${done}/${form.sheets.length})`;
      return printing === job;
    });
  } catch (error) {
    const text = `The sheets cannot be printed from here (${(error as Error).message}). Save the PDF, and print that.`;
    byId('findings').prepend(create('p', 'panel verdict failed', text));
    announce(text);
  }
  if (printing === job) printing = undefined;
  if (!printing) control.textContent = 'Print';
}

const CLICKS: Record<string, () => unknown> = {
  choose: () => picker.click(),
  'choose-more': () => picker.click(),
  example: async () => open([new File([await unpack('example-form')], byId('example-form').dataset.name ?? '')]),
  stop: () => shown && files.stop(shown),
  'save-pdf': () => saveAs('pdf', shownForm()?.pdf, 'application/pdf'),
  'save-values': () => saveAs('xlsx', shownForm()?.workbook, XLSX),
  print: printShown,
  'zoom-in': () => sheets.zoom(1),
  'zoom-out': () => sheets.zoom(-1),
  'zoom-fit': () => sheets.fit(),
  'show-licences': () => byId<HTMLDialogElement>('licences').showModal(),
  'close-licences': () => byId<HTMLDialogElement>('licences').close(),
};
for (const [id, action] of Object.entries(CLICKS)) {
  Object.assign(byId(id), { onclick: () => void action(), disabled: false });
}
allPages.onchange = () => showAllPages(allPages.checked);
picker.onchange = () => {
  open([...(picker.files ?? [])]);
  picker.value = '';
};
addEventListener('keydown', (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.key !== 'p' || !shownForm()) return;
  event.preventDefault();
  if (!printing) printShown();
});
addEventListener('dragover', (event) => {
  if (!event.dataTransfer?.types.includes('Files')) return;
  event.preventDefault();
  document.body.classList.add('dragging');
});
addEventListener('dragleave', () => document.body.classList.remove('dragging'));
addEventListener('drop', (event) => {
  document.body.classList.remove('dragging');
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  open([...event.dataTransfer.files]);
});
byId('needs').remove();
performance.mark('ready');
