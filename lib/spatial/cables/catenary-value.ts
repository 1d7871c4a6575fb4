import { T } from '../../formula/types.ts';
import { metres, radians } from '../../formula/units/quantity.ts';
import { hostType, type HostField, type HostType } from '../../formula/values/host.ts';
import { position } from '../../formula/values/vector.ts';
import type { Catenary } from '../../geometry/cables/catenary.ts';
import type { Shape } from '../../geometry/shape.ts';
import { SpatialValue } from '../spatial-value.ts';

/** A cable or a bare catenary. Every function that takes one takes the other. */
export abstract class CurveValue extends SpatialValue {
  readonly catenary: Catenary;

  constructor(catenary: Catenary) {
    super();
    this.catenary = catenary;
  }

  shapes(): Shape[] {
    return [{ kind: 'catenary', catenary: this.catenary }];
  }
}

export class CatenaryValue extends CurveValue {
  readonly type = catenaryType;

  override key(): string {
    const { from, to, offset1, z1, offset2, z2, constant, swing } = this.catenary.data;
    return [from.x, from.y, to.x, to.y, offset1, z1, offset2, z2, constant, swing].join(' ');
  }

  override toText(): string {
    const { length, sag } = this.catenary;
    return `Catenary (length ${length.toFixed(3)} m, sag ${sag.toFixed(3)} m)`;
  }
}

export const catenaryType: HostType = hostType(CatenaryValue, 'Catenary', curveFields);

export function curveFields(): Record<string, HostField<CurveValue>> {
  return {
    start: {
      type: T.position(3),
      about: "Its end at the span's first pole.",
      get: ({ catenary }) => position(catenary.start),
    },
    end: {
      type: T.position(3),
      about: "Its end at the span's second pole.",
      get: ({ catenary }) => position(catenary.end),
    },
    length: {
      type: T.length,
      about: 'Along the curve.',
      get: ({ catenary }) => metres(catenary.length),
    },
    sag: {
      type: T.length,
      about: "From the chord's midpoint to the curve, along the load: straight down in still air.",
      get: ({ catenary }) => metres(catenary.sag),
    },
    swing: {
      type: T.angle,
      about: 'How far the wind blows it out from vertical; positive to the right of the span.',
      get: ({ catenary }) => radians(catenary.data.swing || 0),
    },
    catenary_constant: {
      type: T.length,
      about: 'Its horizontal tension over its load for each metre.',
      get: ({ catenary }) => metres(catenary.data.constant),
    },
  };
}
