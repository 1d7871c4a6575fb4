import { readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { sharedPath } from './shared-data.ts';

export const readConformanceLines = () =>
  readFileSync(sharedPath('conformance/formulas.jsonl'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => ({ dialect: 'network', ...JSON.parse(line) }));

/** The lines whose outcome, as `eval --json` prints it, is not the expected one. */
export const failuresAmong = (lines, outcomes) =>
  lines
    .map((line, index) => ({ ...line, outcome: outcomes[index] }))
    .filter((line) => !conforms(line, line.outcome));

function conforms(line, outcome) {
  if (line.error) return typeof outcome.error === 'string';
  if ('value' in line) return isDeepStrictEqual(outcome, { value: line.value });
  const isPrintable = ['string', 'number'].includes(typeof outcome.value) && !outcome.unit;
  return (
    isPrintable &&
    String(outcome.value)
      .trim()
      .replace(/\p{Zs}/gu, ' ') === line.prints
  );
}
