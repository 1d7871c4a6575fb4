import { meetInPlan, padInPlan, planBoxAround } from '../../geometry/boxes.ts';
import { clamp } from '../../geometry/ranges.ts';
import type { Box2, Vec2 } from '../../geometry/space.ts';
import type { SurveyPoint } from '../../lidar/ingest/write-points.ts';
import { Random, STREAM } from '../random.ts';
import type { TrueSpan } from '../scene/line.ts';
import { boxOfSpan } from '../scene/scene.ts';
import type { Scene, Surroundings } from '../scene/scene.ts';
import { grownBy } from '../scene/tree.ts';
import { WIDEST_CROWN, wildPlants } from '../scene/woodland.ts';
import type { Echo } from './echo.ts';
import { tracePulse } from './pulse.ts';
import { spanEchoes, trunkEchoes, wallEchoes } from './structures.ts';

/** One survey of a scene: a helicopter follows each span in turn, sweeping from side to side. */
export interface Flight {
  /** The name of its dataset. */
  name: string;
  date: string;
  /** How far crowns have grown since the first survey. */
  growth: number;
  isFirst: boolean;
}

export function flightsOver({ settings: { resurvey } }: Scene): Flight[] {
  const flightAfter = (years: number, growth: number): Flight => {
    const date = new Date(FIRST_SURVEY + years * YEAR_MS).toISOString().slice(0, 10);
    return { name: `survey_${date.slice(0, 4)}`, date, growth, isFirst: years === 0 };
  };
  const later = resurvey && flightAfter(resurvey.years, resurvey.years * resurvey.growth);
  return [flightAfter(0, 0), ...(later ? [later] : [])];
}

/** The points in a tile, a sweep at a time, in flight order. Tiling changes none of them. */
export function* scanTile(scene: Scene, flight: Flight, tile: Box2): Generator<SurveyPoint[]> {
  const reach = padInPlan(tile, scene.settings.halfWidth + 1);
  for (const span of scene.around(reach).spans) {
    if (!span.flown || !meetInPlan(boxOfSpan(span), reach)) continue;
    yield* sweepsOver(span, scene, flight, tile);
  }
}

const FIRST_SURVEY = Date.UTC(2024, 5, 15, 12);
const YEAR_MS = 365.25 * 86_400_000;
/** Adjusted GPS time counts seconds from here. */
const GPS_EPOCH = Date.UTC(1980, 0, 6) + 1e12;
const SPEED = 25;
const ALTITUDE = 120;

function* sweepsOver(span: TrueSpan, scene: Scene, flight: Flight, tile: Box2) {
  const { seed, halfWidth, density, noise, spanLength } = scene.settings;
  const { frame } = span;
  const around = scene.around(padInPlan(boxOfSpan(span), halfWidth + WIDEST_CROWN));
  const owns = ownership(span, around, halfWidth);
  const { plants, sideEchoes } = contentsOf(span, around, scene, flight);
  const waiting = sideEchoes
    .filter(owns)
    .map((echo) => ({ echo, s: frame.station(echo.x, echo.y) }))
    .sort((a, b) => b.s - a.s);

  const spacing = 1 / Math.sqrt(density);
  const pulses = Math.ceil((2 * halfWidth) / spacing);
  const start =
    (Date.parse(flight.date) + 17 * 3_600_000 - GPS_EPOCH) / 1000 +
    (span.index * (spanLength[1] + 2 * halfWidth + 10)) / SPEED;
  for (let sweep = 0; sweep * spacing < frame.length + 2 * halfWidth; sweep++) {
    const s = sweep * spacing - halfWidth;
    const fromSide: Echo[] = [];
    while (waiting.length > 0 && waiting.at(-1)!.s < s + spacing)
      fromSide.push(waiting.pop()!.echo);
    const ends = [-halfWidth, halfWidth].map((t) => frame.toWorld(s, t, 0));
    if (!meetInPlan(padInPlan(planBoxAround(ends), 2 * spacing + 5 * noise), tile)) continue;

    const random = new Random(seed, STREAM.pulses, Number(flight.isFirst), span.index, sweep);
    const points: SurveyPoint[] = [];
    const record = (echoes: Echo[], t: number, pulse: number) => {
      const gpsTime = start + ((sweep + pulse / (pulses + fromSide.length)) * spacing) / SPEED;
      const shot = {
        gpsTime,
        scanAngle: (Math.atan(t / ALTITUDE) * 180) / Math.PI,
        line: span.branch + 1,
        noise,
      };
      for (let at = 0; at < echoes.length; at++) {
        const point = measure(echoes, at, shot, random);
        const { x, y } = point;
        if (x >= tile.minX && x < tile.maxX && y >= tile.minY && y < tile.maxY) points.push(point);
      }
    };
    const isCrossed = ({ x, y }: Vec2, radius: number) =>
      Math.abs(frame.station(x, y) - s) < radius + spacing;
    const targets = {
      land: around.land,
      roads: around.roads,
      houses: around.houses.filter((house) =>
        isCrossed(house.frame.from, house.frame.length + house.halfWidth),
      ),
      plants: plants.filter((plant) => isCrossed(plant, plant.radius)),
    };
    for (let pulse = 0; pulse < pulses; pulse++) {
      const t = (sweep % 2 ? 1 : -1) * ((pulse + random.next()) * spacing - halfWidth);
      const place = frame.toWorld(s + random.between(0.15, 0.85) * spacing, t, 0);
      if (owns(place)) record(tracePulse(place.x, place.y, targets, random), t, pulse);
    }
    for (const [at, echo] of fromSide.entries())
      record([echo], frame.offset(echo.x, echo.y), pulses + at);
    yield points;
  }
}

/** Each place is scanned once, from the nearest span that was flown. */
function ownership(span: TrueSpan, { spans }: Surroundings, halfWidth: number) {
  const reach = padInPlan(boxOfSpan(span), 2 * halfWidth);
  const rivals = spans.filter(
    (other) => other.flown && other !== span && meetInPlan(boxOfSpan(other), reach),
  );
  return ({ x, y }: Vec2): boolean => {
    const distance = span.frame.distanceTo(x, y);
    if (distance > halfWidth) return false;
    for (const rival of rivals) {
      // Round the outside of a bend two spans are equally near, and the earlier one takes it.
      const lead = rival.index < span.index ? 1e-6 : -1e-6;
      if (rival.frame.distanceTo(x, y) < distance + lead) return false;
    }
    return true;
  };
}

function contentsOf(span: TrueSpan, around: Surroundings, { settings }: Scene, flight: Flight) {
  const { seed, halfWidth, density } = settings;
  const reach = halfWidth + WIDEST_CROWN + flight.growth;
  const isNear = ({ x, y }: Vec2) => span.frame.distanceTo(x, y) < reach;
  const standing = [
    ...wildPlants(padInPlan(boxOfSpan(span), reach), isNear, around),
    ...around.planted.filter(({ cut }) => flight.isFirst || !cut),
  ];
  // Seeded by place, so that two spans which see one thing agree about it.
  const randomAt = ({ x, y }: Vec2) =>
    new Random(
      seed,
      STREAM.structures,
      Number(flight.isFirst),
      Math.round(x * 10),
      Math.round(y * 10),
    );
  const sideEchoes = [
    ...around.spans.flatMap((other) => spanEchoes(other, settings, randomAt(other.pole2))),
    ...around.houses.flatMap((house) =>
      wallEchoes(house, around.land, density, randomAt(house.frame.from)),
    ),
    ...standing.flatMap((tree) => trunkEchoes(tree, density, randomAt(tree))),
  ];
  return { plants: standing.map((tree) => grownBy(tree, flight.growth)), sideEchoes };
}

interface Shot {
  gpsTime: number;
  scanAngle: number;
  line: number;
  noise: number;
}

function measure(echoes: Echo[], at: number, shot: Shot, random: Random): SurveyPoint {
  const { x, y, z, surface, light } = echoes[at]!;
  const { colour } = surface;
  return {
    x: x + shot.noise * random.normal(),
    y: y + shot.noise * random.normal(),
    z: z + shot.noise * random.normal(),
    classification: surface.classification,
    intensity:
      16 * Math.round((surface.reflectance * random.between(0.85, 1.15)) / echoes.length / 16),
    returnNumber: at + 1,
    numberOfReturns: echoes.length,
    gpsTime: shot.gpsTime,
    scanAngle: shot.scanAngle,
    pointSourceId: shot.line,
    red: channel(colour[0] * light),
    green: channel(colour[1] * light),
    blue: channel(colour[2] * light),
  };
}

/** A camera's 8 bits, in the 16 that LAS asks for. */
const channel = (value: number) => clamp(Math.round(value), 0, 255) << 8;
