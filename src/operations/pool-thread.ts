/** What runs in each thread of `createPool`. */

import { setLimits } from '../base/limits.js';
import { failure } from '../io/failure.js';
import { serve } from '../io/threads/index.js';
import type { RenderOutcome, RenderTask } from './create-pool.js';
import { render } from './render.js';

const SMALL_FORM = Buffer.from('version = "4.0.1"; PAGE1 = new page { a = new label { value = "a"; } }');

await serve<RenderTask, RenderOutcome>(
  // Loading fonts and libraries is not to count against the timeout of the first render.
  () => render(SMALL_FORM).catch(() => {}),
  ({ form, options: { limits = {}, ...options } }) => {
    // A task brings every limit, and has the thread to itself.
    setLimits(limits);
    return render(form, options).then((result) => ({ result }), failure);
  },
);
