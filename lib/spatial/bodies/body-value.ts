import { T } from '../../formula/types.ts';
import { hostType, type HostType } from '../../formula/values/host.ts';
import { shapesOfBody, type Body } from '../../geometry/bodies/body.ts';
import type { Shape } from '../../geometry/shape.ts';
import { SpatialValue } from '../spatial-value.ts';

export class BodyValue extends SpatialValue {
  readonly type = bodyType;
  readonly body: Body;
  readonly #shapes: Shape[];

  constructor(body: Body) {
    super();
    this.body = body;
    this.#shapes = shapesOfBody(body);
  }

  shapes(): Shape[] {
    return this.#shapes;
  }

  override toText(): string {
    const { layer, vertexCount } = this.body;
    return `Body${layer && ` ${layer}`} (${vertexCount} ${vertexCount === 1 ? 'vertex' : 'vertices'})`;
  }
}

export const bodyType: HostType = hostType(BodyValue, 'Body', () => ({
  layer: {
    type: T.text,
    about: 'The layer that it came from, or empty text.',
    get: ({ body }) => body.layer,
  },
  vertex_count: {
    type: T.number,
    about: 'How many different vertices it has.',
    get: ({ body }) => body.vertexCount,
  },
  triangle_count: {
    type: T.number,
    about: 'How many triangles it has.',
    get: ({ body }) => body.mesh.triangles.length / 3,
  },
  cull_backface: {
    type: T.boolean,
    about: 'Whether a viewer leaves out its back faces.',
    get: ({ body }) => body.cullBackface,
  },
  color: {
    type: T.text,
    about: 'RRGGBB or RRGGBBAA, where it has a colour.',
    get: ({ body }) => body.color ?? null,
  },
}));
