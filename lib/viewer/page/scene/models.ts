import { Group } from 'three';
import type { Object3D } from 'three';
import type { Measurement, NetworkPart, WeatherCase } from '../../api.ts';
import { hexOf } from '../palette.ts';
import type { Figure } from '../state/surroundings.ts';
import { lengthText } from '../wording.ts';
import { dots, lines, pathOf, surface } from './primitives.ts';
import { Tag } from './tags.ts';

const POLE = '#d9c8a9';
const CABLE = '#c5d3e2';

const groupOf = (parts: readonly Object3D[]) =>
  parts.reduce((group, part) => group.add(part), new Group());

export const polesModel = ({ poles, spans }: NetworkPart): Object3D =>
  groupOf([
    lines(
      poles.map(({ foot, top }) => pathOf([foot, top])),
      { color: POLE, width: 4 },
    ),
    lines(
      spans.flatMap(({ arms }) => arms),
      { color: POLE, width: 2.5 },
    ),
    ...poles.map(({ id, top }) => new Tag(id, top, 'pole')),
  ]);

export const cablesModel = ({ spans }: NetworkPart, except?: string): Object3D =>
  lines(
    spans.flatMap(({ id, cables }) => (id === except ? [] : cables)),
    { color: CABLE, width: 1, opacity: 0.7 },
  );

/** Drawn a second time, faintly, so that a cable can be followed through a crown. */
export function weatherModel({ cables }: WeatherCase, color: string, isStrong: boolean): Object3D {
  const paths = cables.map(({ world }) => world);
  return groupOf([
    lines(paths, { color, width: isStrong ? 1.4 : 1, opacity: isStrong ? 0.95 : 0.6 }),
    ...(isStrong ? [lines(paths, { color, width: 1, opacity: 0.2, isOnTop: true })] : []),
  ]);
}

export function measurementModel(
  { start, end }: Measurement,
  text: string,
  color: string,
  isChosen = true,
): Object3D {
  const middle = { x: (start.x + end.x) / 2, y: (start.y + end.y) / 2, z: (start.z + end.z) / 2 };
  const style = { color, width: isChosen ? 2.5 : 1.2, isOnTop: isChosen };
  return groupOf([
    lines([pathOf([start, end])], style),
    ...(isChosen ? [dots([start, end], color, 7)] : []),
    new Tag(text, middle, isChosen ? 'measure' : 'minor', color),
  ]);
}

/** All of a figure but its selections, which are drawn with the cloud. */
export function figureModel({ drawing, color, name, isChosen, cell }: Figure, unit: string) {
  const strength = isChosen ? 1 : 0.4;
  return groupOf([
    ...drawing.meshes.map((mesh) => {
      const own = mesh.color && hexOf(mesh.color.slice(0, 6));
      return surface(mesh, own ?? color, (mesh.isSolid ? 0.11 : 0.3) * strength);
    }),
    lines(drawing.lines, { color, width: isChosen ? 2 : 1.2, opacity: strength }),
    dots(drawing.markers, color, isChosen ? 10 : 6),
    ...drawing.measurements.map((one) => {
      const length = cell ?? lengthText(one.distance, unit);
      return measurementModel(one, isChosen ? `${length} · ${name}` : length, color, isChosen);
    }),
  ]);
}
