import type { Span } from '../../formula/errors.ts';
import { compile } from '../../formula/evaluate/compile.ts';
import { Trace } from '../../formula/evaluate/context.ts';
import { T } from '../../formula/types.ts';
import type { Type } from '../../formula/types.ts';
import type { Value } from '../../formula/values/value.ts';
import { OpenSnapshot } from '../../pipeline/snapshot/open-snapshot.ts';
import { takeSnapshot } from '../../pipeline/snapshot/snapshot.ts';
import type { Database } from '../database.ts';
import type { Row } from '../row.ts';
import type { Field, RowType } from '../sources/source.ts';
import { mistake } from '../statement-error.ts';
import { LidarGaps } from './lidar-gaps.ts';
import type { RecordLoader } from './record-loader.ts';
import { editedMeanwhile, OutOfReach, snapshotStage } from './stage.ts';
import type { Stage } from './stage.ts';
import { storeStage } from './store-stage.ts';
import { vocabularyOf } from './vocabulary.ts';

export interface RowFormula {
  readonly type: Type;
  readonly readsLidar: boolean;
  /** On the cheapest stage that can, and once for each row. */
  evaluate(row: Row): Promise<Value>;
  on(row: Row, stage: Stage): Promise<Value>;
}

interface Options {
  now: number;
  /** The text of every formula in the statement. */
  sources: readonly string[];
  writes: boolean;
  editing?: boolean;
}

const [RECORDS, SNAPSHOT] = [0, 2];

/** Checks and evaluates one statement's formulas. A snapshot is taken only if one needs it. */
export class Formulas {
  readonly gaps = new LidarGaps();
  readonly #db: Database;
  readonly #loader: RecordLoader;
  readonly #options: Options;
  #vocabulary?: ReturnType<typeof vocabularyOf>;
  #snapshot?: Promise<OpenSnapshot>;
  #stages: Promise<Stage>[] = [];
  #readsModelFields = false;

  constructor(db: Database, loader: RecordLoader, options: Options) {
    this.#db = db;
    this.#loader = loader;
    this.#options = options;
  }

  get usesSnapshot(): boolean {
    return this.#snapshot !== undefined;
  }

  /** `place` finds a part of the formula in the statement. `value` is what that name stands for. */
  async compile(
    source: string,
    rows: RowType,
    place: (span: Span) => Span,
    value?: Field,
  ): Promise<RowFormula> {
    const { checker, session } = await this.#known();
    const own = await this.#objectFields(rows);
    const variables = rows.object ? rows.fields.filter(({ name }) => !own.has(lower(name))) : [];
    if (value) variables.unshift({ ...value, name: 'value' });
    const { type, problems, effects, fields, names } = checker.check(source, {
      self: rows.object?.type ?? T.record(Object.fromEntries(typesOf(rows.fields))),
      variables: new Map(typesOf(variables)),
    });
    for (const { severity, message, span } of problems) {
      if (severity === 'error') throw mistake(place(span), message);
      this.#db.warnings.add(message);
    }
    const modelFields = Object.keys(this.#db.project.settings.fields.Model);
    this.#readsModelFields ||= modelFields.some((name) => fields.has(`Model.${lower(name)}`));

    const formula = compile(source, session);
    // A wire becomes an object by being hung, which may be just what an update is to make possible.
    const needsNoHanging =
      rows.name === 'Wires' &&
      !/\bself\b/i.test(source) &&
      [...names].every((name) => rows.fields.some((field) => isAsWritten(field, name, own)));
    const object = needsNoHanging ? undefined : rows.object;
    const used = variables.filter(({ name }) => lower(source).includes(lower(name)));
    const on = async (row: Row, stage: Stage) => {
      const self = object ? await object.of(row, stage) : valuesOf(rows.fields, row);
      const trace = new Trace();
      const evaluation = { self, variables: valuesOf(used, row), trace, label: row.id };
      const result = await stage.session.evaluate(formula, evaluation);
      if (trace.effects.has('lidar')) await this.gaps.measure(row, trace, self, stage.world);
      for (const warning of trace.warnings) this.#warn(warning);
      for (const warning of stage.warnings ?? []) this.#warn(warning);
      return result;
    };
    const readsLidar = effects.has('lidar');
    return { type, readsLidar, on, evaluate: this.#climbing(on, readsLidar ? SNAPSHOT : RECORDS) };
  }

  /** The fields that formulas know on this kind of row. */
  async namesOf({ object, fields }: RowType): Promise<string[]> {
    const { checker } = await this.#known();
    const own = object?.type.kind === 'host' ? checker.fieldNamesOf(object.type) : [];
    return [...own, ...fields.map(({ name }) => name)];
  }

  snapshot(): Promise<OpenSnapshot> {
    if (this.#options.editing) throw editedMeanwhile();
    return (this.#snapshot ??= this.#takeSnapshot());
  }

  forget(): void {
    this.#stages = [];
  }

  /** Tries each stage in turn, and starts later rows on the stage that the last one needed. */
  #climbing(on: RowFormula['on'], lowest: number): RowFormula['evaluate'] {
    let usual = lowest;
    const climb = async (row: Row) => {
      // No snapshot holds a deleted record, so it gets every chance to do without one.
      const isDeleted = (row.data as { deleted?: true }).deleted;
      for (let level = isDeleted ? lowest : usual; ; level++) {
        try {
          return await on(row, await (this.#stages[level] ??= this.#stage(level)));
        } catch (error) {
          if (!(error instanceof OutOfReach) || level === SNAPSHOT) throw error;
          usual = Math.max(usual, level + 1);
        }
      }
    };
    return (row) => {
      const results = (row.results ??= new Map<object, Promise<Value>>());
      if (!results.has(on)) results.set(on, climb(row));
      return results.get(on)!;
    };
  }

  async #stage(level: number): Promise<Stage> {
    if (level === SNAPSHOT) return snapshotStage(await this.snapshot(), this.#options.writes);
    return storeStage(this.#loader, await this.#known(), level > RECORDS);
  }

  async #takeSnapshot(): Promise<OpenSnapshot> {
    const { store, project, snapshotOptions } = this.#db;
    const { now, sources: formulas } = this.#options;
    const taken = await takeSnapshot(store, project, { ...snapshotOptions, now, formulas });
    for (const warning of taken.warnings) this.#db.warnings.add(warning);
    const open = await OpenSnapshot.open(store, taken.snapshot);
    if (!this.#readsModelFields) return open;
    // Once, as in a run, and not again for every batch.
    const modelFields = await open.modelFields.computeAll();
    return OpenSnapshot.open(store, { ...taken.snapshot, modelFields });
  }

  async #objectFields(rows: RowType): Promise<Set<string>> {
    return new Set((await this.namesOf({ ...rows, fields: [] })).map(lower));
  }

  #known() {
    return (this.#vocabulary ??= vocabularyOf(this.#db, this.#options.sources, this.#options.now));
  }

  #warn(warning: string): void {
    if (this.#db.warnings.size < 100) this.#db.warnings.add(warning);
  }
}

const lower = (text: string) => text.toLowerCase();

/** Of two fields with one name, the first wins. */
const typesOf = (fields: readonly Field[]) =>
  fields.toReversed().map(({ name, type }) => [name, type] as const);

function valuesOf(fields: readonly Field[], row: Row): Map<string, Value> {
  const values = new Map<string, Value>();
  for (const field of fields) if (!values.has(field.name)) values.set(field.name, field.read(row));
  return values;
}

/** Hanging a wire leaves this field as it is. */
const isAsWritten = ({ name, stored }: Field, wanted: string, own: Set<string>) =>
  lower(name) === wanted && (!stored?.builtIn || !own.has(wanted) || /^(id|name)$/.test(name));
