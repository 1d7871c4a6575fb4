import type { PointPacket } from '../../point-packet.ts';

export interface Claimant {
  packet: PointPacket;
  /** With no colour and not hidden, its points stay as the cloud draws them. */
  style: { color: string | undefined; hidden: boolean; order: number };
}

/**
 * Settles which selection each point belongs to, where they overlap: the one of the least order,
 * and among equals the first. Points are matched by their coordinates, to the millimetre.
 */
export class Claims {
  /** For each claimant, 1 for each point that it draws. */
  readonly drawn = new Map<Claimant, Uint8Array>();
  /** Whether a point leaves the cloud, by its key. */
  readonly #isTaken = new Map<number, boolean>();
  readonly #least = [Infinity, Infinity, Infinity];
  readonly #most = [-Infinity, -Infinity, -Infinity];

  constructor(claimants: readonly Claimant[]) {
    for (const claimant of claimants.toSorted((a, b) => a.style.order - b.style.order)) {
      const { color, hidden } = claimant.style;
      const drawn = new Uint8Array(claimant.packet.kinds.length);
      this.drawn.set(claimant, drawn);
      eachPoint(claimant.packet, (at, x, y, z) => {
        const key = keyOf(x, y, z);
        if (this.#isTaken.has(key)) return;
        this.#isTaken.set(key, hidden || color !== undefined);
        drawn[at] = Number(!hidden && color !== undefined);
        [x, y, z].forEach((value, axis) => {
          this.#least[axis] = Math.min(this.#least[axis]!, value);
          this.#most[axis] = Math.max(this.#most[axis]!, value);
        });
      });
    }
  }

  /** The points of a part of the cloud that a selection draws or hides. */
  takenFrom(packet: PointPacket): number[] {
    const taken: number[] = [];
    if (this.#isTaken.size === 0) return taken;
    const [minX = 0, minY = 0, minZ = 0] = this.#least;
    const [maxX = 0, maxY = 0, maxZ = 0] = this.#most;
    eachPoint(packet, (at, x, y, z) => {
      if (x < minX || x > maxX || y < minY || y > maxY || z < minZ || z > maxZ) return;
      if (this.#isTaken.get(keyOf(x, y, z))) taken.push(at);
    });
    return taken;
  }
}

/** In whole millimetres. */
function eachPoint(
  { origin, millimetres }: PointPacket,
  visit: (at: number, x: number, y: number, z: number) => void,
): void {
  const [x = 0, y = 0, z = 0] = origin.map((metres) => metres * 1000);
  for (let at = 0, first = 0; first < millimetres.length; at++, first += 3) {
    visit(at, x + millimetres[first]!, y + millimetres[first + 1]!, z + millimetres[first + 2]!);
  }
}

/** 53 well-mixed bits. Plain low bits would repeat along a gridded survey. */
function keyOf(x: number, y: number, z: number): number {
  const high = mix(mix(mix(x) ^ y) ^ z);
  const low = mix(mix(mix(z + 0x51ed) + x) + y);
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

function mix(bits: number): number {
  const once = Math.imul(bits ^ (bits >>> 16), 0x45d9f3b);
  const twice = Math.imul(once ^ (once >>> 16), 0x45d9f3b);
  return twice ^ (twice >>> 16);
}
