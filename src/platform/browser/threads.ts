import { unavailable } from './unavailable.js';

const settings = new Map<string, object>();

export const setInheritedSetting = (name: string, value: object): void => void settings.set(name, value);
export const inheritedSetting = (name: string): unknown => settings.get(name);
export const askThread = unavailable('starting a thread');
export const answerParent = unavailable('starting a thread');
