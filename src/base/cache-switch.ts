/** Turns all caches off. It is apart from cache.ts so that a command's help need not load lru-cache. */
import { inheritedSetting, setInheritedSetting } from '../platform/threads.js';

const SETTING = 'formpress caching';
let enabled = (inheritedSetting(SETTING) as { on: boolean } | undefined)?.on ?? true;

export function isCaching(): boolean {
  return enabled;
}

/** For tests and debugging. Call it between operations. Worker threads that start later inherit the setting. */
export function setCaching(on: boolean): void {
  enabled = on;
  setInheritedSetting(SETTING, { on });
}
