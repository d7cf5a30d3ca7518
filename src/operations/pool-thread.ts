/** What runs in each thread of `createPool`. */

import { setLimits } from '../base/limits.js';
import { failure } from '../io/failure.js';
import { serve } from '../io/threads/index.js';
import type { RenderOutcome, RenderTask } from './create-pool.js';
import { render } from './render.js';

const SMALL_FORM = Buffer.from('version = "4.0.1"; PAGE1 = new page { a = new label { value = "a"; } }');

await serve<RenderTask, RenderOutcome>(
  // A warm-up, so that loading fonts and libraries does not count against the first render's timeout.
  () => render(SMALL_FORM).catch(() => {}),
  ({ form, options: { limits = {}, ...options } }) => {
    // Setting them globally is safe: each task states every limit, and the thread runs one task at a time.
    setLimits(limits);
    return render(form, options).then((result) => ({ result }), failure);
  },
);
