#!/usr/bin/env node
// Checks the Node version against `engines` in package.json. This file has no static import and no syntax newer than
// Node 12's, so that an old Node can run it and print the error.
const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);

// These are the versions in which `require` loads an ES module, which yargs needs.
if (major > 22 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19)) {
  import('./process.js');
} else {
  const needed = 'Node 20.19 or a later 20, or Node 22.12 or later';
  process.stderr.write(`error: formpress needs ${needed}, and this is Node ${process.versions.node}\n`);
  process.exitCode = 1;
}
