// Needs redis-server, which it starts itself on a free loopback port.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, utimesSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { Queue } from 'bullmq';
import { Redis } from 'ioredis';
import { expect, onTestFinished, test, vi } from 'vitest';
import { fromWire, QUEUE, toWire } from '../../src/batch/queue/connection.js';
import { verify } from '../../src/index.js';
import { ARCHIVE } from '../support/archive.js';
import { CLAIM, filesIn, manifestIn, NOW, numberedRows } from '../support/batch.js';
import { formpress, MAIN } from '../support/cli.js';
import { folderWith, ufdl } from '../support/forms.js';
import { makeIdentity } from '../support/keys.js';

const BATCH = ['batch', 'claim.ufdl', '--data', 'rows.csv', '--now', NOW];
const until = (check) => vi.waitFor(check, { timeout: 120_000, interval: 50 });

function start(program, args, { cwd = folderWith(), env } = {}) {
  const child = spawn(program, args, { cwd, env: { ...process.env, ...env } });
  const running = { child, output: '', exit: once(child, 'close').then(([code]) => code) };
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (text) => {
      running.output += text;
    });
  }
  onTestFinished(() => child.kill('SIGKILL'));
  return running;
}

async function startRedis(...args) {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  const server = start('redis-server', ['--bind', '127.0.0.1', '--port', String(port), '--save', '', ...args]);
  await Promise.race([until(() => expect(server.output).toContain('Ready to accept')), server.exit]);
  expect(server.output).toContain('Ready to accept');
  return { server, port, url: `redis://127.0.0.1:${port}` };
}

function clientOf(url) {
  const redis = new Redis(url, { maxRetriesPerRequest: null }).on('error', () => {});
  onTestFinished(() => redis.disconnect());
  return redis;
}

/** It runs in an empty folder, so all that it needs has to travel. */
async function startWorker(url, env) {
  const worker = start(process.execPath, [MAIN, 'worker', '--queue', url, '--jobs', '1'], { env });
  await until(() => expect(worker.output).toContain('waiting for records'));
  return worker;
}

function expectSameFiles(cwd, folder, other) {
  const paths = filesIn(join(cwd, other));
  expect(filesIn(join(cwd, folder))).toEqual(paths);
  const differs = (path) => !readFileSync(join(cwd, folder, path)).equals(readFileSync(join(cwd, other, path)));
  expect(paths.filter(differs)).toEqual([]);
}

test('two workers, one killed midway, give the files of a local run', async () => {
  const { url } = await startRedis();
  const rows = numberedRows(600).replace('Person 100', 'HANG').replace('Person 7,', 'Too,many,');
  const cwd = folderWith({ 'claim.ufdl': CLAIM.bytes, 'rows.csv': rows });
  // The first worker sticks at record 100, so it is sure to die with a job in its hands.
  const doomed = await startWorker(url, {
    NODE_OPTIONS: `--import ${new URL('../support/mishaps.js', import.meta.url)}`,
  });
  const batch = start(process.execPath, [MAIN, ...BATCH, '-o', 'queued', '--queue', url], { cwd });
  await until(() => expect(manifestIn(join(cwd, 'queued')).length).toBeGreaterThanOrEqual(64));
  const survivor = await startWorker(url);
  await until(() => expect(filesIn(join(cwd, 'queued')).length).toBeGreaterThan(300));
  doomed.child.kill('SIGKILL');
  expect(await batch.exit).toBe(1);
  expect(batch.output).toMatch(/wrote 599 records .* 1 failed/);

  formpress([...BATCH, '-o', 'local'], { cwd });
  expectSameFiles(cwd, 'queued', 'local');
  const redis = clientOf(url);
  expect(await redis.keys('formpress-*')).toEqual([]);
  expect(await new Queue(QUEUE, { connection: redis }).getJobCountByTypes('waiting', 'failed', 'completed')).toBe(0);
  survivor.child.kill('SIGTERM');
  expect(await survivor.exit).toBe(0);
});

test('a batch whose last worker has died says that it is waiting, and goes on with the next', async () => {
  const { url } = await startRedis();
  const cwd = folderWith({ 'claim.ufdl': CLAIM.bytes, 'rows.csv': numberedRows(130).replace('Person 120', 'HANG') });
  const doomed = await startWorker(url, {
    NODE_OPTIONS: `--import ${new URL('../support/mishaps.js', import.meta.url)}`,
  });
  const batch = start(process.execPath, [MAIN, ...BATCH, '-o', 'out', '--queue', url], { cwd });
  await until(() => expect(filesIn(join(cwd, 'out')).length).toBeGreaterThan(32));
  expect(batch.output).not.toContain('no worker is left');
  doomed.child.kill('SIGKILL');
  await until(() =>
    expect(batch.output).toMatch(/queue-waiting.*no worker is left .* waiting for one, with \d+ records/),
  );
  await startWorker(url);
  expect(await batch.exit).toBe(0);
  expect(manifestIn(join(cwd, 'out'))).toHaveLength(130);
});

test('includes, templates and shared assets travel', async () => {
  const { url } = await startRedis();
  const cwd = folderWith({
    'in/deep/a.ufdl': ufdl('#include "x.inc"').bytes,
    'in/b.ufdl': 'broken',
    'parts/x.inc': 'L = new label { value = "included"; }',
    'look/footer.hbs': '<footer>Our office</footer>',
  });
  await startWorker(url);
  const args = (out) => [
    'batch',
    'in',
    '-o',
    out,
    '--assets',
    `${out}/shared`,
    '--format',
    'html',
    '--include-dir',
    'parts',
    '--template',
    'look',
    '--now',
    NOW,
  ];
  await start(process.execPath, [MAIN, ...args('queued'), '--queue', url], { cwd }).exit;
  formpress(args('local'), { cwd });
  expectSameFiles(cwd, 'queued', 'local');
  expect(readFileSync(join(cwd, 'queued/deep/a.html'), 'utf8')).toMatch(/included.*Our office/s);
});

test('files are sealed, and the key never enters the queue', async () => {
  const { url } = await startRedis();
  const { p12, password, privateKey, der } = await makeIdentity({ type: 'rsa' });
  const cwd = folderWith({ 'claim.ufdl': CLAIM.bytes, 'rows.csv': numberedRows(3), 'key.p12': p12 });
  const env = { FORMPRESS_KEY_PASSWORD: password };
  const batch = start(process.execPath, [MAIN, ...BATCH, '--seal', 'key.p12', '-o', 'queued', '--queue', url], {
    cwd,
    env,
  });
  await until(() => expect(batch.output).toContain('queue-waiting'));

  const redis = clientOf(url);
  const [job] = await new Queue(QUEUE, { connection: redis }).getWaiting();
  const [key] = await redis.keys('*:plan');
  const travelling = Buffer.concat([await redis.getBuffer(key), Buffer.from(job.data.tasks, 'base64')]);
  expect([CLAIM.bytes, 'Person 3'].map((part) => travelling.includes(part))).toEqual([true, true]);
  const secrets = [p12, der, password, Buffer.from(privateKey.export({ format: 'jwk' }).d, 'base64url')];
  expect(secrets.filter((secret) => travelling.includes(secret))).toEqual([]);

  await startWorker(url);
  expect(await batch.exit).toBe(0);
  expect((await verify(join(cwd, 'queued/claim-2.pdf'))).signatures).toMatchObject([{ status: 'valid' }]);
  formpress([...BATCH, '--seal', 'key.p12', '-o', 'local'], { cwd, env });
  expectSameFiles(cwd, 'queued', 'local');
});

test('a worker refuses a plan that names a module, and does not load it', async () => {
  const { url } = await startRedis();
  const module = "import { writeFileSync } from 'node:fs'; writeFileSync(new URL('loaded', import.meta.url), '');";
  const cwd = folderWith({ 'claim.ufdl': CLAIM.bytes, 'rows.csv': numberedRows(1), 'module.mjs': module });
  const batch = start(process.execPath, [MAIN, ...BATCH, '-o', 'out', '--queue', url], { cwd });
  const redis = clientOf(url);
  await until(async () => expect(await redis.keys('*:plan')).toHaveLength(1));
  const [key] = await redis.keys('*:plan');
  const sent = fromWire(await redis.getBuffer(key));
  sent.plan.options.format = join(cwd, 'module.mjs');
  await redis.set(key, toWire(sent));

  await startWorker(url);
  expect(await batch.exit).toBe(1);
  expect(batch.output).toContain('a worker prints only the built-in formats');
  expect(existsSync(join(cwd, 'loaded'))).toBe(false);
});

test('a wrong password, and a server that goes away, give one message without the password', async () => {
  const { server, port } = await startRedis('--requirepass', 'sesame');
  const cwd = folderWith({ 'claim.ufdl': CLAIM.bytes, 'rows.csv': numberedRows(3) });
  const run = (password) =>
    start(process.execPath, [MAIN, ...BATCH, '-o', 'out', '--queue', `redis://:${password}@127.0.0.1:${port}`], {
      cwd,
    });
  const refused = run('guess');
  expect(await refused.exit).toBe(1);
  expect(refused.output).toMatch(/^error\[queue-failed\]: the queue at redis:\/\/127.0.0.1:\d+ failed: WRONGPASS.*\n$/);

  const abandoned = run('sesame');
  await until(() => expect(abandoned.output).toContain('queue-waiting'));
  server.child.kill('SIGKILL');
  expect(await abandoned.exit).toBe(1);
  expect(abandoned.output).toContain('error[queue-failed]');
  expect(abandoned.output).not.toContain('sesame');
});

test('an archive gives the files and the report of a local run, also when it is resumed', async () => {
  const { url } = await startRedis();
  await startWorker(url);
  const cwd = folderWith(ARCHIVE);
  const words = (folder) => ['batch', 'in', '--now', NOW, '-o', folder, '--report', `${folder}/report.html`];
  formpress(words('local'), { cwd });
  for (const more of [[], ['--resume']]) {
    const batch = start(process.execPath, [MAIN, ...words('queued'), '--queue', url, ...more], { cwd });
    expect(await batch.exit).toBe(1);
    expect(batch.output).toContain('3 complete; 3 to review');
    expectSameFiles(cwd, 'queued', 'local');
  }
});

test('a bag that goes through the queue is that of a local run', async () => {
  const { url } = await startRedis();
  await startWorker(url);
  const cwd = folderWith({ 'claim.ufdl': CLAIM.bytes, 'rows.csv': numberedRows(3) });
  utimesSync(join(cwd, 'claim.ufdl'), 1e9, 1e9);
  expect(await start(process.execPath, [MAIN, ...BATCH, '-o', 'queued', '--bag', '--queue', url], { cwd }).exit).toBe(
    0,
  );
  formpress([...BATCH, '-o', 'local', '--bag'], { cwd });
  expectSameFiles(cwd, 'queued', 'local');
  expect(formpress(['verify', 'queued', '--sources', 'claim.ufdl', '--strict'], { cwd }).status).toBe(0);
});
