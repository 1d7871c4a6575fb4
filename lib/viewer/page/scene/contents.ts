import { computed, effect } from '@preact/signals';
import type { Object3D } from 'three';
import { distance } from '../../../geometry/vectors.ts';
import { POINT_TYPES } from '../../../lidar/point-types.ts';
import type { Measurement, Profile } from '../../api.ts';
import { channelsOf, typeColour, weatherStyle } from '../palette.ts';
import { closestCase } from '../profile/closest-case.ts';
import { styleOf } from '../state/labels.ts';
import { profile, report } from '../state/project.ts';
import { figures, network, tiles } from '../state/surroundings.ts';
import { colouring, isHidden } from '../state/view.ts';
import { lengthText, lengthUnitOf } from '../wording.ts';
import { cablesModel, figureModel, measurementModel, polesModel, weatherModel } from './models.ts';
import { pointLook } from './point-material.ts';
import { discard } from './primitives.ts';
import type { Stage } from './stage.ts';

/** A point's width, as a multiple of the spacing. Surfaces close up, and wires stay thin. */
const WIDTHS: Record<string, number> = {
  ground: 1.9,
  road: 1.9,
  water: 1.9,
  building: 1.7,
  cond: 0.4,
};

/** The selections to draw: the formula's, then the smaller, so that none is lost in a larger. */
export const styledSelections = computed(() =>
  figures.value
    .flatMap(({ drawing, isFormula }) =>
      drawing.selections
        .filter(({ count }) => count > 0)
        .map((selection) => ({ selection, rank: isFormula ? 0 : selection.count })),
    )
    .sort((a, b) => a.rank - b.rank)
    .map(({ selection, rank }) => ({ selection, style: styleOf(selection.label, rank === 0) })),
);

/** Keeps the stage in step with the page's state. Gives the functions that stop it. */
export function fillStage(stage: Stage): (() => void)[] {
  const showing = (build: () => Object3D[] | undefined) => {
    let shown: Object3D[] = [];
    return effect(() => {
      const next = build();
      if (!next) return;
      for (const model of shown) if (!next.includes(model)) discard(model);
      for (const model of (shown = next)) stage.shapes.add(model);
      stage.redrawSoon();
    });
  };
  return [
    // The old network stays until the new one has come.
    showing(() => {
      const { data } = network.value;
      if (!data) return undefined;
      return [
        ...(isHidden('poles') ? [] : [polesModel(data)]),
        ...(isHidden('cables') ? [] : [cablesModel(data, profile.value.data?.span)]),
      ];
    }),
    showing(() => (profile.value.data ? weatherModels(profile.value.data) : [])),
    showing(closestModels),
    showing(figureModels()),
    effect(() => {
      const [{ data }, of] = [tiles.value, report.value];
      if (data && of) stage.cloud.setTiles(of, data);
    }),
    effect(() => {
      for (const [kind, type] of POINT_TYPES.entries()) {
        const width = isHidden(`type/${type}`) ? 0 : (WIDTHS[type] ?? 1.15);
        pointLook.palette.value[kind]!.fromArray([...channelsOf(typeColour(type)), width]);
      }
      pointLook.isByHeight.value = colouring.value === 'height';
      stage.redraw();
    }),
    effect(() => {
      // Read here to be told of changes. They are applied once a frame, however many arrive.
      void styledSelections.value;
      stage.redrawSoon();
    }),
  ];
}

/** The reference and the closest case stand out. All at full strength would be a thicket. */
function weatherModels(span: Profile): Object3D[] {
  return span.cases.flatMap((one, at) => {
    if (isHidden('cables') || isHidden(`weather/${one.name}`)) return [];
    const isStrong = one.isReference || one === closestCase(span);
    return [weatherModel(one, weatherStyle(span.cases, at).scene, isStrong)];
  });
}

function closestModels(): Object3D[] {
  const { data } = profile.value;
  const worst = data && closestCase(data);
  if (!worst || isHidden('closest') || !report.value) return [];
  const { world } = worst.closest;
  const isTwin = ({ start, end }: Measurement) =>
    distance(start, world.start) + distance(end, world.end) < 0.01;
  if (figures.value.some(({ drawing }) => drawing.measurements.some(isTwin))) return [];
  const text = `${lengthText(world.distance, lengthUnitOf(report.value))} · ${worst.name}`;
  const { scene } = weatherStyle(data.cases, data.cases.indexOf(worst));
  return [measurementModel(world, text, scene)];
}

/** A figure's model is built once, and again only when its row is chosen or left. */
function figureModels(): () => Object3D[] {
  const built = new WeakMap<object, { isChosen: boolean; model: Object3D }>();
  return () =>
    figures.value.map((figure) => {
      const { drawing, isChosen } = figure;
      if (built.get(drawing)?.isChosen !== isChosen) {
        const unit = report.value ? lengthUnitOf(report.value) : 'm';
        built.set(drawing, { isChosen, model: figureModel(figure, unit) });
      }
      return built.get(drawing)!.model;
    });
}
