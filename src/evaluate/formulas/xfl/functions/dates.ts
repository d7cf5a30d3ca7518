import { type DateTime, daysInMonth, isRealDate, timeOfDay, toSeconds, weekdayOf } from '../../../dates.js';
import { Num } from '../../../numbers.js';
import { failFormula } from '../../fault.js';
import type { FormulaSession } from '../../session.js';
import { DAY, Field, Moment } from '../../values.js';
import { asInteger, asMoment, first, isEmptyText, type Scalar, Unavailable, type Value } from '../values.js';
import { type Functions, pairwise } from './define.js';

/** -1 for a part that the value lacks, as in Notes. */
function part(needs: 'hasDate' | 'hasTime', get: (parts: DateTime) => number): Functions[string] {
  return pairwise(1, 1, (session, given) => {
    const moment = asMoment(given, session);
    return new Num(moment[needs] ? get(moment.parts) : -1);
  });
}

function day(offset: number): Functions[string] {
  return [0, 0, (session) => [new Moment(session.now().seconds + offset * DAY, true, false)]];
}

/** `@Date` and `@Time`: one part of a value, or a value from three or six numbers. */
function building(kind: 'date' | 'time'): Functions[string] {
  return pairwise(1, 6, (session, ...args) => {
    session.spend(5);
    if (args.length === 1) {
      if (isBlankField(first(args))) return first(args);
      const moment = asMoment(first(args), session);
      if (kind === 'date' ? !moment.hasDate : !moment.hasTime)
        return kind === 'date' ? failFormula('the value has no date') : '';
      return new Moment(moment.seconds, kind === 'date', kind === 'time');
    }
    if (args.length !== 3 && args.length !== 6) failFormula('takes 1, 3 or 6 parameters');
    const [hasDate, hasTime] = [args.length === 6 || kind === 'date', args.length === 6 || kind === 'time'];
    const numbers = args.map(asInteger);
    const [year = 1970, month = 1, day = 1] = hasDate ? numbers : [];
    const [hour = 0, minute = 0, second = 0] = hasTime ? numbers.slice(-3) : [];
    const time = timeOfDay(hour, minute, second);
    if (!time || numbers.some((number) => number < 0) || !isRealDate({ year, month, day })) {
      return failFormula('there is no such date or time');
    }
    return new Moment(toSeconds({ year, month, day }, time), hasDate, hasTime);
  });
}

function isBlankField(scalar: Scalar): boolean {
  return scalar instanceof Field && !(scalar instanceof Unavailable) && scalar.isBlank;
}

/** `@Adjust` applies seconds first and years last, as Notes does. The day is clamped to the length of the new month. */
const adjust = pairwise(7, 7, (session, given, ...amounts) => {
  if (isBlankField(given)) return given;
  session.spend(10);
  const { seconds, hasDate, hasTime } = asMoment(given, session);
  const [years = 0, months = 0, days = 0, hours = 0, minutes = 0, secs = 0] = amounts.map(asInteger);
  const moved = new Moment(seconds + days * DAY + hours * 3600 + minutes * 60 + secs, true, true).parts;
  const count = (moved.year + years) * 12 + moved.month - 1 + months;
  const [year, month] = [Math.floor(count / 12), (((count % 12) + 12) % 12) + 1];
  if (!(year >= 1 && year <= 9999)) failFormula('a date falls outside the years 1 to 9999');
  const date = { year, month, day: Math.min(moved.day, daysInMonth(year, month)) };
  return new Moment(toSeconds(date, moved), hasDate, hasTime);
})[2];

function businessDays(
  session: FormulaSession,
  starts: Value,
  ends: Value,
  weekdays: Value = [],
  holidays: Value = [],
): Value {
  const dayOf = (scalar: Scalar): number => Math.floor(asMoment(scalar, session).seconds / DAY);
  const closedWeekdays = new Set(weekdays.filter((each) => !isEmptyText(each)).map(asInteger));
  const closedDays = new Set(holidays.filter((each) => !isEmptyText(each)).map(dayOf));
  const count = pairwise(2, 2, (_, start, end) => {
    const [from, to] = [dayOf(start), dayOf(end)];
    if (to < from) return new Num(-1);
    session.spend((to - from) >> 3);
    let open = 0;
    // Day 0, the first of 1970, was a Thursday.
    for (let at = from; at <= to; at++)
      if (!closedDays.has(at) && !closedWeekdays.has((((at % 7) + 11) % 7) + 1)) open++;
    return new Num(open);
  });
  return count[2](session, starts, ends);
}

export const DATES: Functions = {
  Now: [0, 0, (session) => [session.now()]],
  Today: day(0),
  Tomorrow: day(1),
  Yesterday: day(-1),
  Date: building('date'),
  Time: building('time'),
  TimeMerge: pairwise(2, 2, (session, date, time) => {
    const timeOnly = new Moment(asMoment(time, session).seconds, false, true);
    return new Moment(new Moment(asMoment(date, session).seconds, true, false).seconds + timeOnly.seconds, true, true);
  }),
  Year: part('hasDate', ({ year }) => year),
  Month: part('hasDate', ({ month }) => month),
  Day: part('hasDate', ({ day }) => day),
  Weekday: part('hasDate', weekdayOf),
  Hour: part('hasTime', ({ hour }) => hour),
  Minute: part('hasTime', ({ minute }) => minute),
  Second: part('hasTime', ({ second }) => second),
  // The eighth parameter chooses a rule for summer time, which a form's fixed offset does not have.
  Adjust: [7, 8, (session, ...args) => adjust(session, ...args.slice(0, 7))],
  BusinessDays: [2, 4, businessDays],
  Zone: [0, 0, (session) => [new Num(-session.environment.utcOffset / 60)]],
};
