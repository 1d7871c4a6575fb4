import { WayleaveError } from '../../errors.ts';
import { constructionAt } from '../defaults.ts';
import { describeSource, type Pole, type Span, type Wire } from '../records.ts';
import { entryOf, naming, requireEntry } from './named.ts';
import type { Attachment, Construction, StringingRule, WeatherSettings } from './settings.ts';

/** One span with all that its wires rest on. */
export interface SpanSite {
  readonly span: Span;
  readonly pole1: Pole;
  readonly pole2: Pole;
  readonly wires: readonly Wire[];
  /** Why it has no wires from the LiDAR, or why those may not be all. */
  readonly fitProblem?: string;
}

/** Where a wire's ends are, and what may say how it hangs between them. */
export interface Layout {
  readonly name: string;
  readonly offset1: number;
  readonly z1: number;
  readonly offset2: number;
  readonly z2: number;
  readonly own: StringingRule & { readonly conductor?: string };
  readonly construction?: Construction;
  readonly row?: Wire;
}

export function layoutOfRows(site: SpanSite, { constructions }: WeatherSettings): Layout[] {
  const { span, pole1, pole2, wires } = site;
  // A default construction is for spans without rows, so it has no say here.
  const named = span.defaulted?.includes('construction') ? undefined : span.construction;
  const construction = named === undefined ? undefined : entryOf(constructions, named);
  return wires.map((row) =>
    naming(`wire "${row.name}"${describeSource(row)}`, () => ({
      name: row.name,
      offset1: row.offset1,
      z1: row.z1 ?? heightOnPole(pole1, { height: row.height1 }),
      offset2: row.offset2,
      z2: row.z2 ?? heightOnPole(pole2, { height: row.height2 }),
      own: row,
      construction,
      row,
    })),
  );
}

/** Poles of different constructions are joined by their wires' names, and strung as the first. */
export function layoutOfConstruction(site: SpanSite, { constructions }: WeatherSettings): Layout[] {
  const { span, pole1, pole2 } = site;
  const [name1, name2] = [constructionAt(span, pole1), constructionAt(span, pole2)];
  if (name1 === undefined || name2 === undefined) {
    throw new WayleaveError(
      'It has no wires. Give it rows in the wires table, or a construction: ' +
        'on the span, on both its poles, or under "network.defaults".',
    );
  }
  const first = requireEntry(constructions, name1, 'construction');
  const second = requireEntry(constructions, name2, 'construction');
  const unmatched = Object.keys(second.wires).filter((name) => !entryOf(first.wires, name));
  return [...Object.keys(first.wires), ...unmatched].map((name) => {
    const [end1, end2] = [entryOf(first.wires, name), entryOf(second.wires, name)];
    if (!end1 || !end2) {
      const [pole, lacking] = end1 ? [pole2, name2] : [pole1, name1];
      throw new WayleaveError(
        `Wire "${name}" has no place on pole "${pole.id}", whose construction is "${lacking}". ` +
          'Give both constructions the same wire names, or the span rows in the wires table.',
      );
    }
    return {
      name,
      offset1: end1.offset,
      z1: heightOnPole(pole1, end1),
      offset2: end2.offset,
      z2: heightOnPole(pole2, end2),
      own: end1,
      construction: first,
    };
  });
}

function heightOnPole(pole: Pole, { height, drop }: Pick<Attachment, 'height' | 'drop'>): number {
  const named = `Pole "${pole.id}"${describeSource(pole)}`;
  if (pole.ground_z === undefined) {
    throw new WayleaveError(`${named} has no ground_z, and the LiDAR has no ground near it.`);
  }
  if (height !== undefined) return pole.ground_z + height;
  if (drop === undefined) throw new WayleaveError(`It has no z or height at pole "${pole.id}".`);
  if (pole.height === undefined) {
    throw new WayleaveError(`${named} has no height, and its wires are placed from its top.`);
  }
  if (drop > pole.height) {
    throw new WayleaveError(
      `${named} is ${pole.height} m tall, too short for a wire ${drop} m below its top.`,
    );
  }
  return pole.ground_z + pole.height - drop;
}
