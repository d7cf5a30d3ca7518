/**
 * The viewer's bundler puts each module of this folder in the place of its twin, the module of that name in platform/.
 * This file stops the type check when a twin's export is missing here, or has another type.
 */
type Matches<Browser extends Node, Node> = Browser;
/** For a module that offers only a part of what Node's classes do. */
type HasNames<Browser extends Record<keyof Node, unknown>, Node> = Browser;

export type Twins = [
  Matches<typeof import('./bytes.js'), typeof import('../bytes.js')>,
  Matches<typeof import('./call-storage.js'), typeof import('../call-storage.js')>,
  Matches<typeof import('./deflate.js'), typeof import('../deflate.js')>,
  Matches<typeof import('./equality.js'), typeof import('../equality.js')>,
  Matches<typeof import('./hashes.js'), typeof import('../hashes.js')>,
  Matches<typeof import('./host.js'), typeof import('../host.js')>,
  Matches<typeof import('./lazy.js'), typeof import('../lazy.js')>,
  Matches<typeof import('./paths.js'), typeof import('../paths.js')>,
  Matches<typeof import('./pdfium.js'), typeof import('../pdfium.js')>,
  Matches<typeof import('./pictures.js'), typeof import('../pictures.js')>,
  HasNames<typeof import('./pki.js'), typeof import('../pki.js')>,
  Matches<typeof import('./streaming.js'), typeof import('../streaming.js')>,
  Matches<typeof import('./threads.js'), typeof import('../threads.js')>,
  Matches<typeof import('./user-module.js'), typeof import('../user-module.js')>,
];
