import { unavailable } from './unavailable.js';

export const modulePath = unavailable("loading a user's module");
export const importDefault = unavailable("loading a user's module");
