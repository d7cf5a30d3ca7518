import {
  type DateTime,
  daysInMonth,
  digits,
  fromSeconds,
  MIDNIGHT,
  parseDate,
  parseTime,
  toSeconds,
  weekdayOf,
} from '../dates.js';
import { formatOf } from '../format/index.js';
import { type Definitions, type FunctionDefinition, fail, filled, numberArgument } from './define.js';
import type { CallContext } from './types.js';

/** A function of an instant in seconds, which is the present when it is left out or empty. */
function ofInstant(compute: (local: DateTime, context: CallContext) => string | number): FunctionDefinition {
  return [
    0,
    1,
    ([text], context) => {
      const seconds = text.trim() === '' ? context.now() / 1000 : numberArgument(text).toNumber();
      return compute(fromSeconds(seconds, context.utcOffset) ?? fail('needs a time in the years 1 to 9999'), context);
    },
  ];
}

/** The functions of the UFDL draft, section 7.4. `width` is 2 for XFDL, which pads the month and the day. */
export function timeFunctions(width: 1 | 2): Definitions {
  return {
    date: ofInstant(({ year, month, day }) => digits(year, 4) + digits(month, 2) + digits(day, 2)),
    dateToSeconds: [
      1,
      4,
      ([dateText, timeText, reference], context) => {
        const format = reference.trim() === '' ? undefined : formatOf(context.read(reference));
        const date = format?.readDate(dateText) ?? parseDate(filled(dateText)) ?? fail('needs a date');
        const time = timeText.trim() === '' ? MIDNIGHT : (parseTime(timeText) ?? fail('needs a time of day'));
        return toSeconds(date, time, context.utcOffset);
      },
    ],
    day: ofInstant(({ day }) => digits(day, width)),
    dayOfWeek: ofInstant(weekdayOf),
    endOfMonth: ofInstant((local, { utcOffset }) =>
      toSeconds({ ...local, day: daysInMonth(local.year, local.month) }, local, utcOffset),
    ),
    hour: ofInstant(({ hour }) => hour),
    minute: ofInstant(({ minute }) => minute),
    month: ofInstant(({ month }) => digits(month, width)),
    now: [0, 0, (_, context) => Math.floor(context.now() / 1000)],
    second: ofInstant(({ second }) => second),
    time: ofInstant(({ hour, minute }) => `${hour % 12 || 12}:${digits(minute, 2)}:${hour < 12 ? 'AM' : 'PM'}`),
    year: ofInstant(({ year }) => year),
  };
}
