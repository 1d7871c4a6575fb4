import { T } from '../../formula/types.ts';
import { coordinate, metres } from '../../formula/units/quantity.ts';
import { hostType } from '../../formula/values/host.ts';
import type { HostField, HostType } from '../../formula/values/host.ts';
import { Catenary } from '../../geometry/cables/catenary.ts';
import type { Shape } from '../../geometry/shape.ts';
import { wireId } from '../../network/records.ts';
import type { HungWire } from '../../network/weather/wires.ts';
import { SpatialValue } from '../spatial-value.ts';
import { columnOf } from './network-object.ts';
import { spanType } from './span.ts';
import type { SpanValue } from './span.ts';

/** A wire as it hangs in the reference environment. */
export class WireValue extends SpatialValue {
  readonly type = wireType;
  readonly span: SpanValue;
  readonly wire: HungWire;

  constructor(span: SpanValue, wire: HungWire) {
    super();
    this.span = span;
    this.wire = wire;
  }

  shapes(): Shape[] {
    return [{ kind: 'catenary', catenary: new Catenary(this.wire.catenary) }];
  }

  override key(): string {
    return wireId(this.span.entry.id, this.wire.name);
  }

  override toText(): string {
    return this.key();
  }

  override extraField(name: string) {
    return columnOf(this.wire.row, this.extraFieldNames(), name);
  }

  override extraFieldNames() {
    return this.span.world.columns.Wires;
  }
}

export const wireType: HostType = hostType(WireValue, 'Wire', () => ({
  id: { type: T.text, about: "Its span's id, a slash and its name.", get: (wire) => wire.key() },
  name: { type: T.text, about: 'Its name within the span.', get: ({ wire }) => wire.name },
  span: { type: spanType, about: 'Its span.', get: ({ span }) => span },
  conductor: {
    type: T.text,
    about: 'The name of its conductor.',
    get: ({ wire }) => wire.conductor ?? null,
  },
  offset1: offsetAt(1),
  offset2: offsetAt(2),
  z1: levelAt(1),
  z2: levelAt(2),
  sag: {
    type: T.length,
    about: 'Below the middle of its chord, in the reference environment.',
    get: ({ wire }) => metres(new Catenary(wire.catenary).sag),
  },
}));

function offsetAt(end: 1 | 2): HostField<WireValue> {
  return {
    type: T.length,
    about: `How far right of pole ${end} it is attached.`,
    get: ({ wire }) => metres(wire.catenary[`offset${end}`]),
  };
}

function levelAt(end: 1 | 2): HostField<WireValue> {
  return {
    type: T.coordinate,
    about: `Its level at pole ${end}.`,
    get: ({ wire }) => coordinate(wire.catenary[`z${end}`]),
  };
}
