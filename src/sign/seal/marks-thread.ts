// The thread of covered-areas.ts. It is given a PDF, and answers with whether each page has marks.
import { parentPort, workerData } from 'node:worker_threads';
import { rasterise } from '../../platform/rasterise.js';
import { DPI, hasMarks } from './marks.js';

const found = [];
for await (const page of rasterise(workerData, DPI)) found.push(hasMarks(page));
parentPort?.postMessage(found);
