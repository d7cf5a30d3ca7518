/** All text reaches the page as text nodes, so nothing of a form's can become markup. */

export function byId<Element extends HTMLElement = HTMLElement>(id: string): Element {
  return document.getElementById(id) as Element;
}

export function create<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className = '',
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

export function button(className: string, onClick: () => void, ...children: (Node | string)[]): HTMLButtonElement {
  return Object.assign(create('button', className, ...children), { type: 'button', onclick: onClick });
}

/** For screen readers. */
export function announce(text: string): void {
  byId('status').textContent = text;
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export const blobOf = (bytes: Uint8Array, type = ''): Blob => new Blob([bytes as Uint8Array<ArrayBuffer>], { type });

export function save(name: string, bytes: Uint8Array, type: string): void {
  const href = URL.createObjectURL(blobOf(bytes, type));
  Object.assign(create('a'), { href, download: name }).click();
  // Nothing tells when the browser has read it.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** A file that the page carries in a script element, in gzip and then base64. */
export function unpack(id: string): Promise<ArrayBuffer> {
  const text = atob(byId(id).textContent ?? '');
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return new Response(blobOf(bytes).stream().pipeThrough(new DecompressionStream('gzip'))).arrayBuffer();
}
