import type { Vec2 } from '../../geometry/space.ts';

/** An id for a pole that has none. Being its place, it survives any change to the other rows. */
export function idOfPlace({ x, y }: Vec2): string {
  return `P${Math.round(x)}_${Math.round(y)}`;
}

/** Hands out ids, adding `#2`, `#3`... to one that has been used. */
export function idMaker(isTaken: (id: string) => boolean = () => false): (stem: string) => string {
  const uses = new Map<string, number>();
  return (stem) => {
    for (let count = (uses.get(stem) ?? 0) + 1; ; count++) {
      const id = count === 1 ? stem : `${stem}#${count}`;
      uses.set(stem, count);
      if (!isTaken(id)) return id;
    }
  };
}
