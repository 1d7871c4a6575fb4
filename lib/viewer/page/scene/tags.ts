import { Object3D, Vector3 } from 'three';
import type { Camera } from 'three';
import type { Vec3 } from '../../../geometry/space.ts';

export type TagKind = 'measure' | 'pole' | 'minor';

/** Where tags would overlap, the earlier kind stays. */
const KINDS: TagKind[] = ['measure', 'pole', 'minor'];

/** Words at a place in the scene. They are elements of the page, and so stay text. */
export class Tag extends Object3D {
  readonly element = document.createElement('span');
  readonly kind: TagKind;
  size: { width: number; height: number } | undefined;

  constructor(text: string, { x, y, z }: Vec3, kind: TagKind, colour?: string) {
    super();
    this.kind = kind;
    this.position.set(x, y, z);
    this.element.textContent = text;
    this.element.className = `tag ${kind}`;
    if (colour) this.element.style.setProperty('--colour', colour);
  }
}

export function placeTags(layer: HTMLElement, scene: Object3D, camera: Camera, reach: number) {
  const { clientWidth, clientHeight } = layer;
  const tags: { tag: Tag; range: number }[] = [];
  scene.traverseVisible((tag) => {
    if (tag instanceof Tag) tags.push({ tag, range: tag.position.distanceTo(camera.position) });
  });
  const inSight = tags
    .map((one) => ({ ...one, spot: new Vector3().copy(one.tag.position).project(camera) }))
    .filter(({ spot }) => [spot.x, spot.y, spot.z].every((share) => Math.abs(share) <= 1))
    .filter(({ tag, range }) => tag.kind === 'measure' || range <= reach)
    .sort((a, b) => KINDS.indexOf(a.tag.kind) - KINDS.indexOf(b.tag.kind) || a.range - b.range);
  layer.replaceChildren(...inSight.map(({ tag }) => tag.element));
  for (const { tag } of inSight) {
    tag.size ??= { width: tag.element.offsetWidth, height: tag.element.offsetHeight };
  }

  const taken: DOMRect[] = [];
  const isFree = (a: DOMRect) =>
    !taken.some(
      (b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom,
    );
  for (const { tag, spot } of inSight) {
    const { width, height } = tag.size!;
    const [x, y] = [((1 + spot.x) / 2) * clientWidth, ((1 - spot.y) / 2) * clientHeight];
    const beside = (rows: number) =>
      new DOMRect(x + 12, y + (height + 2) * rows - height / 2, width, height);
    // A measurement of the chosen row steps aside, where any other tag gives way.
    const options =
      tag.kind === 'pole'
        ? [new DOMRect(x - width / 2, y - height - 8, width, height)]
        : (tag.kind === 'measure' ? [0, 1, -1, 2, -2, 3] : [0]).map(beside);
    const place = options.find(isFree);
    if (place) {
      taken.push(place);
      tag.element.style.translate = `${Math.round(place.x)}px ${Math.round(place.y)}px`;
    } else tag.element.remove();
  }
}
