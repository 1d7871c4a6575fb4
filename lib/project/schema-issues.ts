import { z } from 'zod';
import { didYouMean } from '../suggest.ts';

export interface SchemaIssue {
  path: PropertyKey[];
  message: string;
}

/** Zod's issues, reworded for the person who wrote the file. */
export function describeIssues(
  schema: z.ZodType,
  content: unknown,
  issues: readonly z.core.$ZodIssue[],
  under: PropertyKey[] = [],
): SchemaIssue[] {
  return issues.flatMap((issue): SchemaIssue[] => {
    const path = [...under, ...issue.path];
    const value = path.reduce(child, content);
    if (issue.code === 'unrecognized_keys') {
      const known = keysAt(schema, path);
      return issue.keys.map((key) => ({
        path: [...path, key],
        message: `Unknown key.${didYouMean(key, known) || ` Use one of: ${known.join(', ')}.`}`,
      }));
    }
    if (value === undefined && issue.code !== 'custom') {
      return [{ path, message: 'This key is missing. Add it.' }];
    }
    switch (issue.code) {
      case 'invalid_key':
        return issue.issues.map(({ message }) => ({ path, message }));
      case 'invalid_union': {
        // The form that the user meant is the one that did not refuse the value's very type.
        const meant = issue.errors.find((form) => !form.some(refusesType));
        if (meant) return describeIssues(schema, content, meant, path);
        const forms = [...new Set(issue.errors.flat().flatMap(expectedTypes))].join(' or ');
        const message = `Expected ${forms}, not ${nameOf(value)}.`;
        return [{ path, message: isZodWording(issue) ? message : issue.message }];
      }
      case 'invalid_type': {
        const message = `Expected ${expectedTypes(issue).join()}, not ${nameOf(value)}.`;
        return [{ path, message: isZodWording(issue) ? message : issue.message }];
      }
      case 'invalid_value': {
        const known = issue.values.map(String);
        const hint = typeof value === 'string' ? didYouMean(value, known) : '';
        return [{ path, message: `Expected one of: ${known.join(', ')}.${hint}` }];
      }
      default:
        return [{ path, message: issue.message }];
    }
  });
}

const TYPE_NAMES: Record<string, string> = {
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  object: 'a map of keys',
  record: 'a map of keys',
};

const isZodWording = (issue: z.core.$ZodIssue) => issue.message.startsWith('Invalid input');

function refusesType(issue: z.core.$ZodIssue): boolean {
  if (issue.path.length > 0) return false;
  if (issue.code === 'invalid_union') return issue.errors.every((form) => form.some(refusesType));
  return issue.code === 'invalid_type' || issue.code === 'invalid_value';
}

function expectedTypes(issue: z.core.$ZodIssue): string[] {
  if (issue.code === 'invalid_union') return issue.errors.flat().flatMap(expectedTypes);
  if (issue.code === 'invalid_value') return issue.values.map(String);
  return issue.code === 'invalid_type' ? [TYPE_NAMES[issue.expected] ?? issue.expected] : [];
}

function nameOf(value: unknown): string {
  if (value === null) return 'nothing';
  if (typeof value !== 'object') return JSON.stringify(value).slice(0, 60);
  return Array.isArray(value) ? 'a list' : 'a map of keys';
}

function child(parent: unknown, key: PropertyKey): unknown {
  return typeof parent === 'object' && parent !== null ? Reflect.get(parent, key) : undefined;
}

type JsonSchema = z.core.JSONSchema.JSONSchema;

function keysAt(schema: z.ZodType, path: readonly PropertyKey[]): string[] {
  const forms = (node: unknown): JsonSchema[] => {
    if (typeof node !== 'object' || node === null) return [];
    const { anyOf, oneOf } = node as JsonSchema;
    return (anyOf ?? oneOf)?.flatMap(forms) ?? [node as JsonSchema];
  };
  let nodes = forms(z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' }));
  for (const step of path) {
    nodes = nodes.flatMap((node) =>
      forms(node.properties?.[String(step)] ?? node.items ?? node.additionalProperties),
    );
  }
  return [...new Set(nodes.flatMap((node) => Object.keys(node.properties ?? {})))];
}
