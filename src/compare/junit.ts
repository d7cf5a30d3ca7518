import { NOT_XML } from '../base/xml-characters.js';
import { type CaseResult, explainCase, hasFailed } from './results.js';

const ALL_NOT_XML = new RegExp(NOT_XML, 'gu');

function escaped(text: string): string {
  return text.replace(ALL_NOT_XML, '\ufffd').replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** The cases as JUnit XML, which most CI servers can show. */
export function junitOf(suite: string, cases: readonly CaseResult[]): string {
  const errors = cases.filter(({ status }) => status === 'error').length;
  const totals = `tests="${cases.length}" failures="${cases.filter(hasFailed).length - errors}" errors="${errors}"`;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites name="formpress" ${totals}>`,
    `  <testsuite name="${escaped(suite)}" ${totals}>`,
    ...cases.map((result) => `    ${testCase(suite, result)}`),
    '  </testsuite>',
    '</testsuites>\n',
  ].join('\n');
}

function testCase(suite: string, result: CaseResult): string {
  const open = `<testcase classname="${escaped(suite)}" name="${escaped(result.name)}"`;
  if (!hasFailed(result)) return `${open}/>`;
  const lines = explainCase(result);
  const element = result.status === 'error' ? 'error' : 'failure';
  const attributes = `type="${result.status}" message="${escaped(result.changes[0]?.description ?? lines[0] ?? '')}"`;
  return `${open}><${element} ${attributes}>${escaped(lines.join('\n'))}</${element}></testcase>`;
}
