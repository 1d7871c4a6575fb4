import { messageOf } from '../../errors.ts';
import { builtInsOf } from '../../network/built-in-fields.ts';
import type { BuiltIn } from '../../network/built-in-fields.ts';
import { withValue } from '../../network/fields.ts';
import { extraColumn, matchHeaders, squeeze } from '../../network/reading/headers.ts';
import type { Column } from '../../network/reading/headers.ts';
import { isNetworkType } from '../../network/records.ts';
import type { TableSettings } from '../../network/settings.ts';
import { listNames } from '../../network/tables/table.ts';
import { isDeleting } from '../definition/steps.ts';
import type { WriteStep } from '../definition/steps.ts';
import { headersOf } from '../sources/source.ts';
import type { Layout } from '../sources/source.ts';
import { mistake } from '../steps/context.ts';
import type { StepContext } from '../steps/context.ts';
import { matchColumns } from './columns.ts';
import type { MappedField } from './columns.ts';

/** A field of a record, and where its values come from. */
export interface Target extends MappedField {
  builtIn?: BuiltIn;
  /** Its own name stands for the header where no column feeds it. */
  column: Column;
}

export interface Targets {
  /** The fields that say which record a row is about. */
  keys: Target[];
  /** The fields that a row sets, without `id`. */
  fields: Target[];
  /** Poles take their places from the layer's points. */
  usesPoints: boolean;
}

/** Columns that the mapping does not name are matched to fields as in a network's files. */
export function targetsOf(context: StepContext<WriteStep>, type: string, layout: Layout): Targets {
  const { step } = context;
  const headers = headersOf(layout);
  const { fields, others } = matchColumns(context, layout);
  const named = fields.map((field) => namedTarget(context, type, field, headers));
  const usesPoints =
    type === 'Poles' &&
    layout.spatial === true &&
    step.other_columns === 'keep' &&
    !step.skip.includes('geometry') &&
    !isDeleting(step) &&
    !named.some(isCoordinate);
  const unnamed = others.filter((at) => !RESULT_COLUMN.test(headers[at]!));
  const matched = matchedTargets(context, type, headers, unnamed, named);
  // Beside a geometry, x and y are copies that may be stale or in another system.
  const all = [...named, ...matched.filter((target) => !(usesPoints && isCoordinate(target)))];
  const keys = keysOf(context, type, all);
  if (keys.length === 0) {
    const known = listNames(headers.map((name) => ({ name })));
    const message = `No column of ${layout.label} holds the id. Add "id: COLUMN" under mapping.`;
    throw mistake(context, ['from'], `${message} There are: ${known}.`);
  }
  if (isDeleting(step)) return { keys, fields: [], usesPoints };
  if (all.filter(isCoordinate).length === 1) {
    throw mistake(context, ['mapping'], 'x and y go together. Map both, or skip both.');
  }
  return { keys, fields: all.filter(({ name }) => name !== 'id'), usesPoints };
}

export const isCoordinate = ({ builtIn }: Target): boolean => builtIn?.measure === 'coordinate';

const RESULT_COLUMN = /^_(id|status|coverage|old_.*)$/;

function namedTarget(context: StepContext, type: string, field: MappedField, headers: string[]) {
  const { at, mapping } = field;
  const refuse = (message: string, ...keys: string[]) =>
    mistake(context, ['mapping', field.name, ...keys], message);
  const builtIn = builtInsOf(type).find(({ name }) => name === field.name.toLowerCase());
  const name = builtIn?.name ?? field.name;
  try {
    withValue(type, { id: '', fields: {} }, name, undefined);
  } catch (error) {
    throw refuse(messageOf(error));
  }
  const computed = isNetworkType(type) ? Object.keys(context.project.settings.fields[type]) : [];
  if (computed.some((other) => other.toLowerCase() === name.toLowerCase())) {
    throw refuse(`${name} is worked out by a formula of the project, and cannot be set.`);
  }
  if (!/^(us|eu)$/.test(mapping.number_format ?? 'us')) {
    throw refuse('To read numbers, use us (1,234.5) or eu (1.234,5).', 'number_format');
  }
  const header = at === undefined ? name : headers[at]!;
  const { unit } =
    (builtIn && matchHeaders(type, [header], { columns: { [name]: header } }).builtIn.get(name)) ??
    extraColumn(type, header, 0);
  const column = { at: at ?? -1, header, name, unit: mapping.unit ?? unit };
  return { name, at, mapping, builtIn, column } satisfies Target;
}

function matchedTargets(
  context: StepContext<WriteStep>,
  type: string,
  headers: string[],
  places: number[],
  named: Target[],
): Target[] {
  const names = named.map(({ name }) => name.toLowerCase());
  const isTaken = (name: string) => names.includes(name.toLowerCase().replace(/^file_/, ''));
  const columns = Object.fromEntries(named.flatMap((t) => (t.builtIn ? [[t.name, null]] : [])));
  const left = places.map((at) => headers[at]!);
  const { builtIn, extra, problems } = matchHeaders(type, left, { columns });
  const [problem] = problems.filter((text) => !isDeleting(context.step) || / id\./.test(text));
  if (problem) throw mistake(context, ['from'], problem.replace('under columns', 'under mapping'));

  const targetOf = (column: Column, name = column.name): Target => ({
    name,
    at: places[column.at],
    mapping: {},
    builtIn: builtInsOf(type).find((field) => field.name === name),
    column: { ...column, name },
  });
  // One column named `offset` or `height` serves both ends of a wire.
  const secondEnds = (['offset', 'height'] as const).flatMap((stem) => {
    const first = type === 'Wires' ? builtIn.get(`${stem}1`) : undefined;
    const isShared = first?.alias === stem && !builtIn.has(`${stem}2`) && !isTaken(`${stem}2`);
    return isShared ? [targetOf(first, `${stem}2`)] : [];
  });
  const isWireId = ({ header }: Column) => type === 'Wires' && squeeze(header) === 'id';
  return [
    ...[...builtIn.values()].map((column) => targetOf(column)),
    ...secondEnds,
    ...extra
      .filter(({ name }) => !isTaken(name))
      .map((column) => targetOf(column, isWireId(column) ? 'id' : column.name)),
  ];
}

function keysOf({ project }: StepContext, type: string, targets: Target[]): Target[] {
  const all = (...names: string[]) => {
    const found = names.flatMap((name) => targets.find((target) => target.name === name) ?? []);
    return found.length === names.length ? found : undefined;
  };
  if (type === 'Wires') return all('span', 'name') ?? all('id') ?? [];
  if (type === 'Spans') return all('id') ?? all('pole1', 'pole2') ?? [];
  const table: TableSettings | undefined = project.settings.tables[type];
  const key = table?.key;
  const keyed = targets.find(({ name }) => key !== undefined && squeeze(name) === squeeze(key));
  return keyed ? [{ ...keyed, name: 'id', builtIn: builtInsOf(type)[0] }] : (all('id') ?? []);
}
