/** The worker that runs the pipeline. The page stops a form by ending this worker. */
import { openForm } from './open-form.js';
import { serve } from './serve.js';

serve(openForm);
