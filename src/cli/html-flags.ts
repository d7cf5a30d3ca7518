import { relative } from 'node:path';
import { flagGroup } from './command.js';

export const HTML_FLAGS = flagGroup({
  title: 'HTML',
  flags: {
    assets: { value: 'DIR', help: 'Put fonts and CSS in this folder, for many pages to share' },
    template: { value: 'DIR', help: 'Use the templates in this folder in place of the packaged ones' },
  },
  options: ({ template }) => ({ template }),
});

/** The flag `--assets` is relative to the working folder, but the option `assets` is relative to the page's folder. */
export function assetsOption(flag: string | undefined, pageFolder: string): { assets?: string } {
  return flag === undefined ? {} : { assets: relative(pageFolder, flag) || '.' };
}
