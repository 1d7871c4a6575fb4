import { batch, computed, effect, signal } from '@preact/signals';
import type { Vec3 } from '../../../geometry/space.ts';
import { fragmentOf, viewOf } from './address.ts';
import type { View } from './address.ts';

/** Where the camera is asked to go. */
export type CameraWish =
  | { to: 'row' }
  | { to: 'pose'; pose: readonly number[] }
  | { to: 'places'; places: readonly Vec3[]; isAlongSpan?: boolean };

export const view = signal<View>(viewOf(location.hash));
export const cameraWish = signal<CameraWish | undefined>();

// Each part has its own signal, so that a move of the camera redraws no table.
const part = <Key extends keyof View>(key: Key) => computed(() => view.value[key]);
export const reportName = part('report');
export const rowId = part('row');
export const openEyes = part('show');
const hiddenLayers = part('hide');
export const colouring = part('colour');
export const mapColumn = part('map');
export const sortColumn = part('sort');
export const sortOrder = part('order');
export const filterText = part('filter');
export const formula = part('formula');
export const pageName = part('page');

export function change(parts: Partial<View>): void {
  view.value = { ...view.peek(), ...parts };
}

/** A change that the browser's Back button undoes. */
export function navigate(parts: Partial<View>, wish?: CameraWish): void {
  const next = fragmentOf({ ...view.peek(), ...parts });
  if (next !== fragmentOf(view.peek())) history.pushState(null, '', next);
  batch(() => {
    change(parts);
    if (wish) cameraWish.value = wish;
  });
}

export const chooseRow = (row: string): void => navigate({ row }, { to: 'row' });

export const isShown = (layer: string): boolean => openEyes.value?.includes(layer) ?? false;

export function setShown(layers: readonly string[], isOn: boolean): void {
  change({ show: withOrWithout(view.peek().show ?? [], layers, isOn) });
}

export const isHidden = (layer: string): boolean => hiddenLayers.value.includes(layer);

export function setHidden(layer: string, isOff: boolean): void {
  change({ hide: withOrWithout(view.peek().hide, [layer], isOff) });
}

export function followAddress(): void {
  const obey = () =>
    batch(() => {
      const { camera } = (view.value = viewOf(location.hash));
      cameraWish.value = camera ? { to: 'pose', pose: camera } : { to: 'row' };
    });
  obey();
  addEventListener('popstate', obey);
  effect(() => history.replaceState(null, '', fragmentOf(view.value)));
}

const withOrWithout = (all: readonly string[], some: readonly string[], isIn: boolean) =>
  isIn ? [...new Set([...all, ...some])] : all.filter((one) => !some.includes(one));
