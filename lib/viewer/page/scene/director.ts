import { batch, effect, signal } from '@preact/signals';
import { Vector3 } from 'three';
import type { Vec3 } from '../../../geometry/space.ts';
import { POINT_TYPES } from '../../../lidar/point-types.ts';
import type { NetworkPart, RowInfo } from '../../api.ts';
import { queryOf, report, row, rowInfo, rows } from '../state/project.ts';
import { load } from '../state/server.ts';
import { focus } from '../state/surroundings.ts';
import { cameraWish, change, colouring } from '../state/view.ts';
import type { CameraWish } from '../state/view.ts';
import { fillStage, styledSelections } from './contents.ts';
import { outlook, poseFor } from './framing.ts';
import type { Pose } from './framing.ts';
import { pointLook } from './point-material.ts';
import { heightsNear } from './probes.ts';
import { Selections } from './selections.ts';
import { Stage } from './stage.ts';

export const stage = signal<Stage | undefined>();
/** For the legend: the types of the points in view, and the ends of the ramp of heights. */
export const typesInView = signal<readonly string[]>([]);
export const heightRange = signal<readonly [number, number] | undefined>();

const NORTH_EAST = { x: 1, y: 2 };

/** Sets the scene going on a canvas. Gives the function that stops it, or undefined without WebGL. */
export function direct(canvas: HTMLCanvasElement, tags: HTMLElement): (() => void) | undefined {
  const own = Stage.on(canvas, tags, { onRest, onFrame });
  if (!own) return undefined;
  const selections = new Selections(own.spacing);
  own.points.add(selections.group);

  function onRest(): void {
    const { pose, isPlaced } = own!.rig;
    if (!isPlaced) return;
    batch(() => {
      change({ camera: [...pose.eye.toArray(), ...pose.target.toArray()] });
      focusOn(pose);
    });
  }

  function onFrame(): void {
    own!.cloud.yieldTo(selections.show(styledSelections.peek()));
    describeCloud(own!);
  }

  const stops = [
    ...fillStage(own),
    effect(() => {
      const wish = cameraWish.value;
      const pose = wish && poseOf(wish, own.aspect);
      if (!pose) return;
      cameraWish.value = undefined;
      own.rig.flyTo(pose);
      focusOn(pose);
    }),
    () => own.dispose(),
  ];
  stage.value = own;
  return () => {
    stage.value = undefined;
    for (const stop of stops) stop();
  };
}

/** Undefined until the row is known, since its span decides the direction to look from. */
function poseOf(wish: CameraWish, aspect: number): Pose | undefined {
  if (wish.to === 'pose') {
    return {
      eye: new Vector3().fromArray(wish.pose),
      target: new Vector3().fromArray(wish.pose, 3),
    };
  }
  const { data, error } = rowInfo.value;
  if (!rows.value.data || (row.value && !data && !error)) return undefined;
  const places =
    wish.to === 'places' ? wish.places : data?.extent.length ? data.extent : anyPoles();
  if (places.length === 0) return undefined;
  const isAlong = wish.to === 'places' && wish.isAlongSpan;
  return poseFor(places, outlook(alongOf(data), isAlong ? 24 : 44, isAlong ? 16 : 29), aspect);
}

/** Somewhere to start from, when there is no row to look at and the camera has not been placed. */
function anyPoles(): Vec3[] {
  if (stage.peek()?.rig.isPlaced || !report.value) return [];
  const query = queryOf(report.value);
  const [x, y] = load<number[]>('outline', query).value.data ?? [];
  if (x === undefined || y === undefined) return [];
  const box = { minX: x - 1, minY: y - 1, maxX: x + 1, maxY: y + 1 };
  const { data } = load<NetworkPart>('network', { ...query, ...box }).value;
  return data?.poles.flatMap(({ foot, top }) => [foot, top]) ?? [];
}

function alongOf(info: RowInfo | undefined) {
  const { from, to } = info?.span ?? {};
  return from && to ? { x: to.x - from.x, y: to.y - from.y } : NORTH_EAST;
}

/** The focus moves in steps, so that a small move asks the server for nothing. */
function focusOn({ eye, target }: Pose): void {
  const radius = Math.max(60, Math.min(2000, Math.round(eye.distanceTo(target))));
  const before = focus.peek();
  const isNear =
    before &&
    Math.hypot(before.x - target.x, before.y - target.y) < 0.3 * radius &&
    Math.abs(Math.log(before.radius / radius)) < 0.4;
  if (!isNear) focus.value = { x: Math.round(target.x), y: Math.round(target.y), radius };
}

function describeCloud({ cloud, rig }: Stage): void {
  const types = POINT_TYPES.filter((_, kind) => cloud.drawn.some(({ kinds }) => kinds.has(kind)));
  if (types.join() !== typesInView.peek().join()) typesInView.value = types;
  if (colouring.peek() !== 'height') return;
  const range = heightsNear(cloud.drawn, rig.pose.target, Math.max(40, rig.distance));
  if (!range || range.join() === heightRange.peek()?.join()) return;
  heightRange.value = range;
  pointLook.heights.value.set(...range);
}
