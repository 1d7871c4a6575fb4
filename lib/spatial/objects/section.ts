import { mapConcurrently } from '../../concurrency.ts';
import type { Context } from '../../formula/evaluate/context.ts';
import { T } from '../../formula/types.ts';
import { metres } from '../../formula/units/quantity.ts';
import { hostType } from '../../formula/values/host.ts';
import type { HostType } from '../../formula/values/host.ts';
import type { Shape } from '../../geometry/shape.ts';
import { GeometryValue, geometryType } from '../geometry/geometry-value.ts';
import { NetworkObject } from './network-object.ts';
import type { SectionEntry } from './network-source.ts';
import { objectAt } from './objects.ts';
import { spanType } from './span.ts';
import type { SpanValue } from './span.ts';

export class SectionValue extends NetworkObject<SectionEntry> {
  readonly type = sectionType;
  readonly of = 'StrainSections';

  spans(): Promise<SpanValue[]> {
    return mapConcurrently(this.entry.spans, 16, (ref) => objectAt(this.world, 'Spans', ref));
  }

  shapes(): Promise<Shape[]> {
    return this.#ofEachSpan((span) => span.shapes());
  }

  override footprint(): Promise<Shape[]> {
    return this.#ofEachSpan((span) => span.footprint());
  }

  groundShapes(context?: Context): Promise<Shape[]> {
    return this.#ofEachSpan((span) => span.groundShapes(context));
  }

  /** One span at a time, so that the first error is always the same one. */
  async #ofEachSpan(shapesOf: (span: SpanValue) => Promise<Shape[]>): Promise<Shape[]> {
    return (await mapConcurrently(await this.spans(), 1, shapesOf)).flat();
  }
}

export const sectionType: HostType = hostType(SectionValue, 'StrainSection', () => ({
  id: {
    type: T.text,
    about: 'The `section` that its spans name, or the id of a span that names none.',
    get: ({ entry }) => entry.id,
  },
  Spans: {
    type: T.list(spanType),
    about: 'Its spans, in order along the line.',
    get: (section) => section.spans(),
  },
  ruling_span: {
    type: T.length,
    about: 'The length of the one span that behaves like them all.',
    get: ({ entry }) => metres(entry.rulingSpan),
  },
  geometry: {
    type: geometryType,
    about: 'The centre lines of its spans.',
    get: async (section, context) => new GeometryValue(await section.groundShapes(context)),
  },
}));
