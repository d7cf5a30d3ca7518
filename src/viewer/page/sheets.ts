/** The pane of sheets. Only those in view, or near it, have pixels. */
import type { Area, OpenedForm, ShownSheet } from '../protocol.js';
import { byId, create } from './dom.js';
import { discard, paint } from './painting.js';
import { textLayer } from './text-layer.js';

const PIXELS_PER_POINT = 96 / 72;
const ZOOMS = [0.25, 0.33, 0.5, 0.67, 0.8, 1, 1.25, 1.5, 2, 3, 4];
const LARGEST_FIT = 1.25;

interface SheetView {
  readonly sheet: ShownSheet;
  readonly element: HTMLElement;
  isNear: boolean;
  /** The resolution of its pixels, or 0. */
  dpi: number;
}

export class Sheets {
  readonly #pane = byId('sheets');
  readonly #observer = new IntersectionObserver((entries) => this.#onMove(entries), {
    root: this.#pane,
    rootMargin: '75% 100%',
  });
  #form: OpenedForm | undefined;
  #views: SheetView[] = [];
  #zoom = 1;
  #fits = true;
  #isPainting = false;

  constructor() {
    addEventListener('resize', () => (this.#fits ? this.fit() : this.#paint()));
    this.#pane.onscroll = () => this.#showPosition();
  }

  show(form: OpenedForm | undefined): void {
    if (form === this.#form) return;
    this.#observer.disconnect();
    for (const canvas of this.#pane.querySelectorAll('canvas')) discard(canvas);
    this.#pane.replaceChildren();
    this.#form = form;
    this.#views = (form?.sheets ?? []).map((sheet, index) => {
      const element = this.#pane.appendChild(create('div', 'sheet'));
      element.setAttribute('role', 'group');
      element.setAttribute('aria-label', `Sheet ${index + 1}: ${sheet.title}`);
      element.style.setProperty('--width', `${sheet.width}`);
      element.style.setProperty('--height', `${sheet.height}`);
      this.#observer.observe(element);
      return { sheet, element, isNear: false, dpi: 0 };
    });
    this.fit();
    this.#pane.scrollTo(0, 0);
    if (form) this.#addText(form, 0);
  }

  fit(): void {
    const widest = this.#views.reduce((most, { sheet }) => Math.max(most, sheet.width), 1);
    const room = this.#pane.clientWidth - 2 * Number.parseFloat(getComputedStyle(this.#pane).paddingLeft) - 1;
    this.#zoomTo(Math.min(LARGEST_FIT, Math.max(room, 100) / (widest * PIXELS_PER_POINT)));
    this.#fits = true;
  }

  zoom(direction: 1 | -1): void {
    const ordered = direction > 0 ? ZOOMS : ZOOMS.toReversed();
    this.#zoomTo(ordered.find((zoom) => (zoom - this.#zoom) * direction > 0.02) ?? this.#zoom);
    this.#fits = false;
  }

  unmark(className: string): void {
    for (const mark of this.#pane.querySelectorAll(`.${className}`)) mark.remove();
  }

  mark(className: string, index: number, { x, y, width, height }: Area): HTMLElement {
    const { sheet, element } = this.#views[index] as SheetView;
    const [across, down] = [
      (x: number) => `${(100 * x) / sheet.width}%`,
      (y: number) => `${(100 * y) / sheet.height}%`,
    ];
    const mark = element.appendChild(create('div', className));
    Object.assign(mark.style, { left: across(x), top: down(y), width: across(width), height: down(height) });
    return mark;
  }

  /** Marks the area and brings it into view. Without one, it goes to the sheet. */
  goTo(index: number, area: Area | undefined): void {
    this.unmark('mark');
    if (area) this.mark('mark', index, area).scrollIntoView({ block: 'center', inline: 'nearest' });
    else this.#views[index]?.element.scrollIntoView();
  }

  centre(mark: HTMLElement): void {
    const [pane, box] = [this.#pane.getBoundingClientRect(), mark.getBoundingClientRect()];
    this.#pane.scrollBy(box.x - pane.x + (box.width - pane.width) / 2, box.y - pane.y + (box.height - pane.height) / 2);
  }

  /** The middle of the view stays on the same spot of the form. */
  #zoomTo(zoom: number): void {
    const pane = this.#pane;
    const across = (pane.scrollLeft + pane.clientWidth / 2) / pane.scrollWidth;
    const down = pane.scrollTop && (pane.scrollTop + pane.clientHeight / 2) / pane.scrollHeight;
    this.#zoom = zoom;
    pane.style.setProperty('--scale', `${zoom * PIXELS_PER_POINT}`);
    pane.scrollTo(across * pane.scrollWidth - pane.clientWidth / 2, down * pane.scrollHeight - pane.clientHeight / 2);
    byId('zoom').textContent = `${Math.round(zoom * 100)}%`;
    this.#showPosition();
    this.#paint();
  }

  #showPosition(): void {
    const middle = this.#pane.scrollTop + this.#pane.clientHeight / 2;
    const index = this.#pane.scrollTop && this.#views.findLastIndex(({ element }) => element.offsetTop <= middle);
    byId('position').textContent = `Sheet ${Math.max(0, index) + 1} of ${this.#views.length}`;
  }

  /** A sheet at a time, so that a long form does not freeze the page. */
  #addText(form: OpenedForm, index: number): void {
    setTimeout(() => {
      const view = this.#views[index];
      if (form !== this.#form || !view) return;
      view.element.append(Object.assign(textLayer(view.sheet), { lang: form.language }));
      this.#addText(form, index + 1);
    });
  }

  #onMove(entries: IntersectionObserverEntry[]): void {
    const views = new Map<Element, SheetView>(this.#views.map((view) => [view.element, view]));
    for (const { target, isIntersecting } of entries) {
      const view = views.get(target);
      if (view) Object.assign(view, { isNear: isIntersecting }, !isIntersecting && { dpi: 0 });
      if (!isIntersecting) discard(target.querySelector('canvas'));
    }
    this.#paint();
  }

  async #paint(): Promise<void> {
    const dpi = 96 * this.#zoom * devicePixelRatio;
    const middle = this.#pane.scrollTop + this.#pane.clientHeight / 2;
    const distance = ({ element }: SheetView) => Math.abs(element.offsetTop + element.offsetHeight / 2 - middle);
    const [view] = this.#views
      .filter((each) => each.isNear && each.dpi !== dpi)
      .sort((a, b) => distance(a) - distance(b));
    if (this.#isPainting || !view || !this.#form) return;
    this.#isPainting = true;
    view.dpi = dpi;
    const { element, sheet } = view;
    const picture = await paint({ pdf: this.#form.pdf, sheet: this.#views.indexOf(view), dpi }, sheet).catch(
      (error: Error) => create('p', 'fault', `This sheet cannot be drawn (${error.message}). Save the PDF to see it.`),
    );
    discard(element.querySelector('canvas'));
    element.querySelector('.fault')?.remove();
    if (view.isNear) element.prepend(picture);
    this.#isPainting = false;
    this.#paint();
  }
}
