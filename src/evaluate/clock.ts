import { fatal, quote } from '../base/messages.js';
import type { Host } from '../platform/host.js';

/** The one moment at which a form is evaluated. */
export interface Clock {
  /** Milliseconds since 1970 began in UTC. */
  readonly time: number;
  /** The form's time zone, in minutes east of UTC. */
  readonly utcOffset: number;
}

const ISO_8601 = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)\s*(?:Z|([+-])(\d\d)(?::?([0-5]\d))?)?)?$/i;

/**
 * A clock fixed at `now`, or else at the host's time when it is first read. Reading it lazily lets a compiled form that
 * never uses the time be cached. A time without an offset is in UTC, never in the machine's zone.
 */
export function clockOf(now: Date | string | undefined, host: Host): Clock {
  if (now !== undefined && now !== null) return fixedClock(now);
  let time: number | undefined;
  return {
    get time() {
      time ??= fixedClock(host.now()).time;
      return time;
    },
    utcOffset: 0,
  };
}

function fixedClock(now: Date | string): Clock {
  const clock = typeof now === 'string' ? parse(now.trim()) : { time: Number(now), utcOffset: 0 };
  if (clock && Number.isFinite(clock.time)) return clock;
  throw fatal('usage', `${quote(String(now))} is not a date and time`, {
    hint: 'write it as 2025-03-31, 2025-03-31T14:30:00Z or 2025-03-31T14:30:00+02:00',
  });
}

function parse(text: string): Clock | undefined {
  const [, date, time = '00:00', sign, hours = '0', minutes = '0'] = ISO_8601.exec(text) ?? [];
  const local = new Date(`${date}T${time}Z`);
  // JavaScript would take 30 February for a day in March.
  if (Number.isNaN(local.getTime()) || local.toISOString().slice(0, 10) !== date || Number(hours) > 23)
    return undefined;
  const offset = Number(hours) * 60 + Number(minutes);
  const utcOffset = sign === '-' ? 0 - offset : offset;
  return { time: local.getTime() - utcOffset * 60_000, utcOffset };
}
