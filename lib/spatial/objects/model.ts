import type { Context } from '../../formula/evaluate/context.ts';
import { defineFunction, family } from '../../formula/registry/declaration.ts';
import { T } from '../../formula/types.ts';
import { hostType, HostValue } from '../../formula/values/host.ts';
import type { HostField, HostType } from '../../formula/values/host.ts';
import { codeOf } from '../../geometry/crs/crs.ts';
import { environmentsOf } from '../../network/weather/environments.ts';
import { dataFileType, DataFileValue } from '../bodies/data-file-value.ts';
import { siteType } from '../sites/site-value.ts';
import { worldOf } from '../world.ts';
import type { World } from '../world.ts';
import { ObjectCollection } from './collection.ts';
import { environmentType, EnvironmentValue } from './environment.ts';
import type { ObjectType } from './network-source.ts';
import { objectOf } from './objects.ts';
import { poleType } from './pole.ts';
import { sectionType } from './section.ts';
import { spanType } from './span.ts';
import { wireType } from './wire.ts';

/** The project as a whole. */
export class ModelValue extends HostValue {
  readonly type = modelType;
  readonly world: World;

  constructor(world: World) {
    super();
    this.world = world;
  }

  override key(): string {
    return '';
  }

  override extraField(name: string, context: Context) {
    return this.world.modelField?.(name, context);
  }
}

export const modelType: HostType = hostType(ModelValue, 'Model', () => ({
  Poles: collectionOf('Poles', 'Every pole.'),
  Spans: collectionOf('Spans', 'Every span.'),
  StrainSections: collectionOf('StrainSections', 'Every strain section.'),
  Environments: {
    type: T.list(environmentType),
    about: 'The weather cases.',
    get: ({ world }) => environmentsOf(world.weather).map((each) => new EnvironmentValue(each)),
  },
  DataFiles: {
    type: T.list(dataFileType),
    about: 'The files under `data_files`.',
    get: ({ world }) => world.dataFileNames.map((name) => new DataFileValue(name)),
  },
  srid: {
    type: T.text,
    about: 'The project\'s CRS, such as "EPSG:7415".',
    get: ({ world: { crs } }) => codeOf(crs) ?? crs.wkt ?? crs.name,
  },
}));

/** The types that may have fields of their own, by their names in a project file. */
export const FIELD_OWNERS = {
  Model: modelType,
  Poles: poleType,
  Spans: spanType,
  StrainSections: sectionType,
  Wires: wireType,
  Sites: siteType,
} as const;

export const modelFunctions = family('The model', [
  defineFunction({
    name: 'model',
    summary: 'The project as a whole: its poles, spans, environments and Model fields.',
    parameters: {},
    returns: modelType,
    examples: [{ formula: 'len(model().Poles)', on: 'Spans' }],
    run: (_, context) => new ModelValue(worldOf(context)),
  }),
]);

function collectionOf(of: ObjectType, about: string): HostField<ModelValue> {
  const type = hostType(ObjectCollection, of, undefined, { item: () => FIELD_OWNERS[of] });
  return {
    type,
    about,
    get: ({ world }) => new ObjectCollection(world, of, type, (one) => objectOf(world, of, one)),
  };
}
