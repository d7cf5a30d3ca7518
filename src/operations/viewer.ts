import { nodeHost, readAssetText } from '../platform/host.js';
import { fill } from './fill.js';

export interface ViewerResult {
  /** An HTML file. */
  bytes: Uint8Array;
}

/** Makes the viewer: one page that opens forms in a browser, with nothing installed and no network. */
export async function viewer(): Promise<ViewerResult> {
  const { viewerPage } = await import('../viewer/index.js');
  const name = 'expense-claim.ufdl';
  const data = JSON.parse(readAssetText(nodeHost, './examples/expense-claim.json'));
  // A fixed time keeps the page the same from one run to the next.
  const filled = await fill({ name, bytes: nodeHost.readAsset(`./examples/${name}`) }, { data, now: new Date(0) });
  return { bytes: viewerPage({ name, bytes: filled.bytes }) };
}
