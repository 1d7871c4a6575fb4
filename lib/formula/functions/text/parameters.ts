import { P } from '../../registry/parameter-types.ts';
import { Lenient } from '../lenient.ts';

export const requiredText = (about: string) => ({ type: Lenient.text, about }) as const;

/** Null reaches the function, which has a rule of its own for it. */
export const nullableText = (about: string) =>
  ({ type: Lenient.text, nulls: 'accept', about }) as const;

export const optionalText = (about: string) =>
  ({ type: Lenient.text, optional: true, about }) as const;

export const defaultText = (fallback: string, about: string) =>
  ({ type: Lenient.text, default: fallback, about }) as const;

export const CASE_SENSITIVE = {
  type: P.boolean,
  default: false,
  about: 'Whether upper and lower case differ.',
} as const;
