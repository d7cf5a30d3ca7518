import { FormError } from '../../src/base/messages.js';
import { compileFormula, startRecord } from '../../src/evaluate/formulas/index.js';

/** A Wednesday afternoon, an hour east of UTC. */
const CLOCK = { time: Date.parse('2025-03-12T14:30:05+01:00'), utcOffset: 60 };

export const recordOf = (row = {}, formulas = {}) =>
  startRecord(new Map(Object.entries(row)), { clock: CLOCK, formulas });

/** `run` gives a result with | between its elements; `fault` gives the message of a formula that must fail. */
export function runnerFor(language) {
  const run = (text, row = {}, formulas = {}) =>
    compileFormula(language, { name: 'f', text }, formulas).list(recordOf(row, formulas)).join('|');
  const fault = (...args) => {
    try {
      run(...args);
    } catch (error) {
      if (!(error instanceof FormError)) throw error;
      const [{ location, ...message }] = error.messages;
      return { ...message, at: `${location.line}:${location.column}` };
    }
    throw new Error(`${args[0]} did not fail`);
  };
  return { run, fault };
}

/** A template of lines that read `formula ==> result`, with backslashes as written. */
export function cases({ raw: [text] }) {
  return text
    .split('\n')
    .filter((line) => line.trim() !== '')
    .map((line) => line.trim().split(/ +==>(?: |$)/));
}
