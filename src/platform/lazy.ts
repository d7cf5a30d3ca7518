import { createRequire } from 'node:module';

/**
 * Loads a module on first use, in code that cannot await `import()`. Always write the whole call with a literal name,
 * as in `requireFrom(import.meta.url)("name")`, so that a bundler can find the module.
 */
export const requireFrom: (moduleUrl: string) => <Module>(name: string) => Module = createRequire;
