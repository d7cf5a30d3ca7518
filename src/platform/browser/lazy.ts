import { unavailable } from './unavailable.js';

/** The bundler replaces each call with the module that it names. */
export const requireFrom = unavailable('loading a module by its name');
