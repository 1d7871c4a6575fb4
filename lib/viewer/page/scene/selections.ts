import { Group } from 'three';
import type { Drawing } from '../../api.ts';
import { unpackPoints } from '../../point-packet.ts';
import type { PointPacket } from '../../point-packet.ts';
import type { LabelStyle } from '../state/labels.ts';
import { Claims } from './claims.ts';
import { LEFT_OUT, pointBatch, pointMaterial } from './point-material.ts';
import { discard } from './primitives.ts';

type Selection = Drawing['selections'][number];

export interface StyledSelection {
  selection: Selection;
  style: LabelStyle;
}

/** Every selected point is drawn, whatever the cloud's level of detail: one twig may be the fault. */
export class Selections {
  readonly group = new Group();
  readonly #packets = new WeakMap<Selection, PointPacket>();
  readonly #spacing: { value: number };
  #shown: readonly StyledSelection[] = [];
  #claims = new Claims([]);

  constructor(spacing: { value: number }) {
    this.#spacing = spacing;
  }

  /** Gives the points that the cloud must leave out. */
  show(wanted: readonly StyledSelection[]): Claims {
    const isSame = ({ selection, style }: StyledSelection, at: number) =>
      selection === this.#shown[at]!.selection &&
      JSON.stringify(style) === JSON.stringify(this.#shown[at]!.style);
    if (wanted.length === this.#shown.length && wanted.every(isSame)) return this.#claims;
    this.#shown = wanted;
    this.#claims = new Claims(
      wanted.map(({ selection, style }) => ({ packet: this.#packetOf(selection), style })),
    );
    [...this.group.children].forEach(discard);
    for (const [{ packet, style }, drawn] of this.#claims.drawn) {
      if (!drawn.includes(1)) continue;
      const kinds = drawn.map((isDrawn) => (isDrawn ? 0 : LEFT_OUT));
      this.group.add(pointBatch(packet, kinds, pointMaterial(this.#spacing, style.color)));
    }
    return this.#claims;
  }

  #packetOf(selection: Selection): PointPacket {
    if (!this.#packets.has(selection)) {
      const text = atob(selection.points);
      const bytes = new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
      this.#packets.set(selection, unpackPoints(bytes.buffer));
    }
    return this.#packets.get(selection)!;
  }
}
