// `npm run bench` runs the usual ones. `npm run bench -- forms --rows once chain` runs those named, each with the
// words that follow it.
import { spawnSync } from 'node:child_process';
import { cpus, totalmem } from 'node:os';
import { fileURLToPath } from 'node:url';

const USUAL = ['forms', 'account', 'batch', 'chain', 'table', 'table-formats', 'compare', 'html', 'viewer'];
const BY_NAME = ['scale', 'agreement', 'recognition'];

const runs = [];
for (const word of process.argv.length > 2 ? process.argv.slice(2) : USUAL) {
  // `html` is also a task of `scale`, and a row of `forms`.
  const isTask = word === 'html' && ['scale', 'forms'].includes(runs.at(-1)?.[0]);
  if ([...USUAL, ...BY_NAME].includes(word) && !isTask) runs.push([word]);
  else if (runs.length > 0) runs.at(-1).push(word);
  else {
    console.error(`There is no benchmark "${word}". Choose from ${[...USUAL, ...BY_NAME].join(', ')}.`);
    process.exit(2);
  }
}

console.log(`${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}`);
for (const [name, ...words] of runs) {
  console.log(`\n# ${name}`);
  const [path, start] = [fileURLToPath(new URL(`${name}.js`, import.meta.url)), performance.now()];
  const { status } = spawnSync(process.execPath, [path, ...words], { stdio: 'inherit' });
  console.log(
    `(${name} ${status === 0 ? 'took' : 'FAILED after'} ${((performance.now() - start) / 1000).toFixed(0)} s)`,
  );
  if (status !== 0) process.exitCode = 1;
}
console.log(`\n${process.uptime().toFixed(0)} s in all`);
