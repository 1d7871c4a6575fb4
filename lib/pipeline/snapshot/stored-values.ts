import { FormulaError } from '../../formula/errors.ts';
import { decodeValue, encodeValue } from '../../formula/values/encoding.ts';
import type { HostValue } from '../../formula/values/host.ts';
import type { Json, Value } from '../../formula/values/value.ts';
import type { Shape } from '../../geometry/shape.ts';
import { GeometryValue } from '../../spatial/geometry/geometry-value.ts';
import { NetworkObject } from '../../spatial/objects/network-object.ts';
import type { Entry, ObjectType } from '../../spatial/objects/network-source.ts';
import { objectOf } from '../../spatial/objects/objects.ts';
import type { World } from '../../spatial/world.ts';

type StoredHost = { of: ObjectType; entry: Entry } | { shapes: readonly Shape[]; id?: string };

/** A value as JSON that another thread can rebuild, or undefined when it is not plain enough. */
export function storeValue(value: Value): Json | undefined {
  try {
    return encodeValue(value, (host) => storeHost(host) as Json | undefined);
  } catch (error) {
    if (error instanceof FormulaError) return undefined;
    throw error;
  }
}

export function restoreValue(json: Json, world: World): Value {
  return decodeValue(json, (data) => {
    const host = data as unknown as StoredHost;
    if ('of' in host) return objectOf(world, host.of, host.entry);
    return new GeometryValue([...host.shapes], host.id);
  });
}

function storeHost(host: HostValue): unknown {
  if (host instanceof NetworkObject) {
    const { of, entry } = host as NetworkObject;
    return { of, entry } satisfies StoredHost;
  }
  const isPlain = (shape: Shape) => ['point', 'line', 'polygon'].includes(shape.kind);
  if (!(host instanceof GeometryValue) || host.foreignCrs || !host.parts.every(isPlain))
    return undefined;
  return { shapes: host.parts, id: host.id } satisfies StoredHost;
}
