import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { download } from '../src/platform/download.js';

async function afterDrops(drops) {
  let requests = 0;
  const server = createServer((request, response) => (++requests > drops ? response.end('ok') : request.destroy()));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const url = new URL(`http://127.0.0.1:${server.address().port}/`);
  const answer = await download(url, { seconds: 30, longest: 100 }).then(String, () => 'failed');
  return [answer, requests];
}

test('a request whose connection is dropped is made once more, and no more', async () => {
  expect(await afterDrops(1)).toEqual(['ok', 2]);
  expect(await afterDrops(2)).toEqual(['failed', 2]);
});
