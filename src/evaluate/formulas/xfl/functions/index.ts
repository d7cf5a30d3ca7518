/** The table of XFL's built-in @functions, gathered from one file for each subject. */
import { CONTROL } from './control.js';
import { CONVERSIONS } from './conversions.js';
import { DATES } from './dates.js';
import type { ControlFunctions, Functions } from './define.js';
import { LIST_CONTROLS, LISTS } from './lists.js';
import { NUMBERS } from './numbers.js';
import { PATTERNS } from './patterns.js';
import { STORAGE } from './storage.js';
import { TEXT } from './text.js';

type BuiltIn = { name: string; least: number; most: number } & (
  | { run: Functions[string][2] }
  | { control: ControlFunctions[string][2] }
);

const functions = Object.entries({ ...TEXT, ...PATTERNS, ...LISTS, ...NUMBERS, ...DATES, ...CONVERSIONS });
const controls = Object.entries({ ...CONTROL, ...LIST_CONTROLS, ...STORAGE });

/** The built-in functions, by upper-case name. */
export const BUILT_INS: ReadonlyMap<string, BuiltIn> = new Map(
  [
    ...functions.map(([name, [least, most, run]]) => ({ name, least, most, run })),
    ...controls.map(([name, [least, most, control]]) => ({ name, least, most, control })),
  ].map((builtIn) => [builtIn.name.toUpperCase(), builtIn]),
);

const because = (reason: string, names: string): [string, string][] => names.split(' ').map((name) => [name, reason]);

/** Functions that are unavailable unless the user registers them, each with the reason. */
export const UNAVAILABLE_REASONS: ReadonlyMap<string, string> = new Map([
  ...because('runs LotusScript, which formpress cannot', 'EXECUTE'),
  ...because('needs a Domino server', 'EVALONSERVER DBLOOKUP DBCOLUMN DBCOMMAND NAMELOOKUP MAILSEND SERVERNAME'),
  ...because('needs someone to ask', 'PROMPT PICKLIST DIALOGBOX'),
  ...because(
    'needs Notes',
    'SAVEDOCUMENT USERNAME USERROLES DBNAME DBTITLE CREATED MODIFIED ACCESSED AUTHOR ISNEWDOC ' +
      'GETPROFILEFIELD SETPROFILEFIELD ENVIRONMENT SETENVIRONMENT ATTACHMENTS ATTACHMENTNAMES NOTEID',
  ),
]);
