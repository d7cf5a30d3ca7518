import { setFlagsFromString } from 'node:v8';

/**
 * Makes V8 optimise less code, and later. A form runs through much code and has few hot loops, so the optimising compiler
 * would take up to half of the CPU time. V8's flags apply to the whole process, so only the command calls this.
 */
export function optimiseSparingly(): void {
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=150');
  // Node 20's V8. Later ones lack this flag, and would print an error.
  if (process.versions.v8.startsWith('11.3.')) setFlagsFromString('--interrupt-budget=600000');
}
