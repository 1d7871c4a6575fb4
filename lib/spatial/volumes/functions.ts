import { defineFunction, family } from '../../formula/registry/declaration.ts';
import { P } from '../../formula/registry/parameter-types.ts';
import { cableVolumeFunctions } from './from-cables.ts';
import { geometryVolumeFunctions } from './from-geometry.ts';
import { volumeType, VolumeValue } from './volume-value.ts';

export const volumeFunctions = family('Volumes', [
  ...cableVolumeFunctions,
  ...geometryVolumeFunctions,
  defineFunction({
    name: 'combine_volume',
    summary: 'One volume that holds everything in any of the given ones.',
    parameters: {
      volumes: {
        type: P.many(P.host(VolumeValue, 'a volume')),
        variadic: true,
        about: 'Volumes, or lists of them. Nulls are left out.',
      },
    },
    returns: volumeType,
    examples: [{ formula: 'combine_volume(make_wedges(Cables, 75deg, 4m))', on: 'Spans' }],
    run: ({ volumes }) => VolumeValue.union(volumes.flat(), 'volumes'),
  }),
]);
