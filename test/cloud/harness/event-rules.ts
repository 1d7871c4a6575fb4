import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { matches } from './permissions.ts';
import { ROOT } from './synthesis.ts';

export const sampleEvent = (handler) =>
  JSON.parse(readFileSync(join(ROOT, 'events', `${handler}.json`), 'utf8'));

/** What S3 tells EventBridge, in the shape of the sample. A deleted object has no version. */
export function objectEvent(bucket, key, { version, size } = {}) {
  const sample = JSON.parse(sampleEvent('upload').Records[0].body);
  const object = { key, size, etag: version?.replaceAll('"', '') };
  return {
    ...sample,
    'detail-type': version ? 'Object Created' : 'Object Deleted',
    resources: [`arn:aws:s3:::${bucket}`],
    detail: { ...sample.detail, bucket: { name: bucket }, object },
  };
}

/** The targets of every rule whose pattern an event fits. */
export function targetsOf(resources, event) {
  const rules = resources.ofType('Events::Rule').map(({ props }) => props);
  return rules
    .filter(({ EventPattern }) => EventPattern && fits(EventPattern, event))
    .flatMap(({ Targets }) => Targets);
}

function fits(pattern, value) {
  if (Array.isArray(pattern)) return pattern.some((choice) => allows(choice, value));
  return Object.entries(pattern).every(([field, inner]) => fits(inner, value?.[field]));
}

function allows(choice, value) {
  if (typeof choice !== 'object') return choice === value;
  if (typeof value !== 'string') return false;
  if ('anything-but' in choice) return !fits([choice['anything-but']].flat(), value);
  if (typeof choice.prefix === 'string') return value.startsWith(choice.prefix);
  if (typeof choice.suffix === 'string') return value.endsWith(choice.suffix);
  if ('wildcard' in choice) return matches(choice.wildcard, value);
  throw new Error(`Cannot match ${JSON.stringify(choice)}.`);
}
