import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { formpress } from '../support/cli.js';
import { ROOT } from '../support/forms.js';

function versionOn(node) {
  const pretend = `Object.defineProperty(process.versions,'node',{value:'${node}'})`;
  return formpress(['--version'], { env: { NODE_OPTIONS: `--import=data:text/javascript,${pretend}` } });
}
const { engines, version } = JSON.parse(readFileSync(join(ROOT, 'package.json')));
const lowest = engines.node.match(/\d+\.\d+\.\d+/g);

test.each([...lowest, '24.0.0'])('Node %s runs the command', (node) => {
  expect(versionOn(node)).toMatchObject({ status: 0, stdout: `${version}\n` });
});

const justBelow = lowest.map((each) => each.replace(/\.(\d+)\./, (_, minor) => `.${minor - 1}.`));
test.each([...justBelow, '21.7.3'])('Node %s is refused in one line', (node) => {
  const stderr = expect.stringMatching(`^error: formpress needs Node .*, and this is Node ${node}\n$`);
  expect(versionOn(node)).toMatchObject({ status: 1, stdout: '', stderr });
});
