import { ceilingOf, flagNameOf, LIMITS, type LimitName, setLimits } from '../base/limits.js';
import { quote } from '../base/messages.js';
import { didYouMean } from '../base/suggest.js';
import { flagGroup, UsageError } from './command.js';

const NAMES = new Map((Object.keys(LIMITS) as LimitName[]).map((name) => [flagNameOf(name), name]));

const UNITS: ReadonlyMap<string, number> = new Map([
  ['', 1],
  ['kb', 1e3],
  ['mb', 1e6],
  ['gb', 1e9],
  ['kib', 2 ** 10],
  ['mib', 2 ** 20],
  ['gib', 2 ** 30],
]);

export const LIMIT_FLAGS = flagGroup({
  title: 'Form',
  flags: {
    limit: { value: 'NAME=VALUE', multiple: true, help: 'Change a limit: sheets=20000, unpacked-bytes=500MiB' },
  },
  options(flags) {
    applyLimits(flags.limit);
    return {};
  },
});

export function applyLimits(settings: readonly string[]): void {
  setLimits(Object.fromEntries(settings.map(parseLimit)));
}

function parseLimit(setting: string): [LimitName, number] {
  const [, given = setting, text = ''] = /^(.*?)=(.*)$/s.exec(setting) ?? [];
  const name = NAMES.get(given) ?? [...NAMES.values()].find((each) => each === given);
  if (!name) {
    const names = [...NAMES.keys()];
    const hint = didYouMean(given, names) ?? `the limits are ${names.join(', ')}`;
    throw new UsageError(`there is no limit ${quote(given)}`, hint);
  }
  const isSize = name === 'unpackedBytes';
  const [, digits, unit = ''] = /^(\d+(?:\.\d+)?(?:e\d+)?) ?([a-z]*)$/.exec(text.toLowerCase()) ?? [];
  const value = isSize || unit === '' ? Number(digits) * (UNITS.get(unit) ?? Number.NaN) : Number.NaN;
  const whole = unit === '' ? value : Math.round(value);
  if (Number.isInteger(whole) && whole >= 1 && whole <= ceilingOf(name)) return [name, whole];

  const most = ceilingOf(name) < Number.MAX_SAFE_INTEGER ? ` to ${ceilingOf(name)}` : '';
  const kind = isSize
    ? `a size from 1 byte to ${Math.floor(ceilingOf(name) / 2 ** 20)}MiB`
    : `a whole number from 1${most}`;
  throw new UsageError(
    `--limit ${given} takes ${kind}, not ${quote(text)}`,
    `write --limit ${given}=${isSize ? '500MiB' : LIMITS[name] * 2}`,
  );
}
