/** What runs in each thread of `extract`. */

import type { FoundForm } from '../find/index.js';
import { serve, setupOfThread } from '../io/threads/index.js';
import { Extractor, type ExtractorOptions } from './extractor.js';

const extractor = new Extractor(setupOfThread<ExtractorOptions>());
await serve(
  async () => {},
  (file: FoundForm) => extractor.read(file),
);
