import type { Context } from '../../formula/evaluate/context.ts';
import { T } from '../../formula/types.ts';
import { metres, quantity } from '../../formula/units/quantity.ts';
import { hostType } from '../../formula/values/host.ts';
import type { HostType } from '../../formula/values/host.ts';
import type { Shape } from '../../geometry/shape.ts';
import { planDistance } from '../../geometry/vectors.ts';
import type { SpanFit } from '../../lidar/fit/fit-wires.ts';
import { defaultsUsed } from '../../network/defaults.ts';
import { cablesOfSpan } from '../../network/weather/cables.ts';
import { environmentsOf, referenceOf } from '../../network/weather/environments.ts';
import { needsGround, wiresOfSpan } from '../../network/weather/wires.ts';
import type { SpanSite } from '../../network/weather/layouts.ts';
import { cableType, CableValue } from '../cables/cable-value.ts';
import { GeometryValue, geometryType } from '../geometry/geometry-value.ts';
import { spanEnvironmentType, SpanEnvironmentValue } from './environment.ts';
import { fitOf, fitProblemOf, withFit } from './fitted-wires.ts';
import { columnOf, NetworkObject } from './network-object.ts';
import type { SpanEntry } from './network-source.ts';
import { objectAt } from './objects.ts';
import { poleType } from './pole.ts';
import type { PoleValue } from './pole.ts';
import { sectionType } from './section.ts';
import { wireType, WireValue } from './wire.ts';

export class SpanValue extends NetworkObject<SpanEntry> {
  readonly type = spanType;
  readonly of = 'Spans';
  readonly #cables = new Map<string, CableValue[]>();
  #poles?: Promise<[PoleValue, PoleValue]>;
  #fit?: Promise<SpanFit>;

  poles(): Promise<[PoleValue, PoleValue]> {
    const pole = (end: 'pole1' | 'pole2') => objectAt(this.world, 'Poles', this.entry[end]);
    return (this.#poles ??= Promise.all([pole('pole1'), pole('pole2')]));
  }

  /** The span with its poles and wires, as the network gives them. */
  async records(): Promise<SpanSite> {
    const [pole1, pole2] = await this.poles();
    const { record: span, wires } = this.entry;
    return { span, pole1: pole1.entry.record, pole2: pole2.entry.record, wires };
  }

  /** Its records, with its wires fitted if the project asks for that and it has no rows. */
  async wired(context?: Context): Promise<SpanSite> {
    const site = await this.records();
    if (site.wires.length > 0 || this.world.weather.network?.wires !== 'fit') return site;
    const fit = await this.fromLidar(() => (this.#fit ??= fitOf(this)), context);
    if (fit.problem) context?.warn(FIT_WARNING);
    return withFit(site, fit);
  }

  /** Whether its wires were fitted to the LiDAR, in this run or by `wayleave fit`. */
  async hasFittedWires(): Promise<boolean> {
    const { wires } = this.entry;
    if (wires.length === 0) return (await this.wired()).wires.length > 0;
    return wires.every(({ fields }) => 'rms' in fields && 'seen' in fields);
  }

  /** Its records, with all that they leave to the LiDAR filled in. */
  async site(context?: Context): Promise<SpanSite> {
    const site = await this.wired(context);
    if (!needsGround(site)) return site;
    const [pole1, pole2] = await this.poles();
    const grounded = async (pole: PoleValue) => ({
      ...pole.entry.record,
      ground_z: (await pole.groundZ(context)) ?? undefined,
    });
    return { ...site, pole1: await grounded(pole1), pole2: await grounded(pole2) };
  }

  async cables(context?: Context, environment?: string): Promise<CableValue[]> {
    const { weather, network } = this.world;
    const reference = referenceOf(weather).name;
    const name = environment ?? reference;
    const site = await this.site(context);
    const section =
      name === reference ? undefined : await network.get('StrainSections', this.entry.section);
    if (!this.#cables.has(name)) {
      const cables = cablesOfSpan(site, weather, name, section);
      this.#cables.set(
        name,
        cables.map((cable) => new CableValue(cable)),
      );
    }
    return this.#cables.get(name)!;
  }

  async shapes(): Promise<Shape[]> {
    return (await this.cables()).flatMap((cable) => cable.shapes());
  }

  override async footprint(): Promise<Shape[]> {
    return [{ kind: 'line', points: (await this.poles()).map((pole) => pole.location) }];
  }

  async groundShapes(context?: Context): Promise<Shape[]> {
    const [pole1, pole2] = await this.poles();
    const [z1, z2] = [await pole1.groundZ(context), await pole2.groundZ(context)];
    if (z1 === null || z2 === null) return this.footprint();
    const points = [
      { ...pole1.location, z: z1 },
      { ...pole2.location, z: z2 },
    ];
    return [{ kind: 'line', points }];
  }

  async defaults(context?: Context): Promise<string[]> {
    return defaultsUsed(await this.wired(context));
  }

  override extraField(name: string) {
    return columnOf(this.entry.record, this.world.columns.Spans, name);
  }

  override extraFieldNames() {
    return this.world.columns.Spans;
  }
}

const FIT_WARNING =
  "Some spans' wires could not be fitted, or are in doubt. Their `fit_problem` says why, and " +
  '`wayleave fit` lists them.';

export const spanType: HostType = hostType(SpanValue, 'Span', () => ({
  id: { type: T.text, about: 'Its id.', get: ({ entry }) => entry.id },
  pole1: {
    type: poleType,
    about: 'Where it starts.',
    get: async (span) => (await span.poles())[0],
  },
  pole2: { type: poleType, about: 'Where it ends.', get: async (span) => (await span.poles())[1] },
  length: {
    type: T.length,
    about: 'From pole to pole, in plan.',
    get: async (span) => {
      const [pole1, pole2] = await span.poles();
      return metres(planDistance(pole1.location, pole2.location));
    },
  },
  voltage: {
    type: T.quantity('V'),
    about: 'Its voltage.',
    get: ({ entry: { record } }) =>
      record.voltage === undefined ? null : quantity(record.voltage / 1000, 'kV'),
  },
  conductor: {
    type: T.text,
    about: 'The name of its conductor.',
    get: ({ entry }) => entry.record.conductor ?? null,
  },
  construction: {
    type: T.text,
    about: 'The name of its wire layout.',
    get: ({ entry }) => entry.record.construction ?? null,
  },
  section: {
    type: sectionType,
    about: 'Its strain section. A span that names none is a section of its own.',
    get: ({ world, entry }) => objectAt(world, 'StrainSections', entry.section),
  },
  geometry: {
    type: geometryType,
    about: 'Its centre line, from the foot of one pole to the foot of the other.',
    get: async (span, context) => new GeometryValue(await span.groundShapes(context)),
  },
  Wires: {
    type: T.list(wireType),
    about:
      'Its rows of the wires table, or else its fitted wires, or else those of its construction.',
    get: async (span, context) =>
      wiresOfSpan(await span.site(context), span.world.weather).map(
        (wire) => new WireValue(span, wire),
      ),
  },
  wire_source: {
    type: T.text,
    about: 'Where its wires come from: "table", "fitted" or "construction".',
    get: async (span, context) => {
      if (span.entry.wires.length > 0) return 'table';
      return (await span.wired(context)).wires.length > 0 ? 'fitted' : 'construction';
    },
  },
  fit_problem: {
    type: T.text,
    about: 'Why its wires could not be fitted, or why the fit is in doubt. Otherwise null.',
    get: async (span, context) => fitProblemOf(await span.wired(context)),
  },
  Cables: {
    type: T.list(cableType),
    about: 'Its wires in the reference environment.',
    get: (span, context) => span.cables(context),
  },
  Environments: {
    type: T.list(spanEnvironmentType),
    about: 'Each weather case, with the `Cables` of this span in it.',
    get: (span) =>
      environmentsOf(span.world.weather).map((each) => new SpanEnvironmentValue(each, span)),
  },
  defaults: {
    type: T.list(T.text),
    about: 'The values from `network.defaults` on which it and its wires rest.',
    get: (span, context) => span.defaults(context),
  },
}));
