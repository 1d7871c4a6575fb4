import type { Crs } from '../../geometry/crs/crs.ts';
import { LATITUDES, LONGITUDES } from '../built-in-fields.ts';
import type { Pole } from '../records.ts';
import type { NetworkFileSettings } from '../settings.ts';
import { badFile } from '../tables/table.ts';
import type { Findings } from './findings.ts';
import { squeeze } from './headers.ts';
import { idMaker, idOfPlace } from './made-ids.ts';
import { partsOf, placementOf } from './placement.ts';
import type { RecordFile, RecordPart } from './record-file.ts';

/** Poles from a table's x and y, or from a layer's points. */
export async function polesPart(
  file: RecordFile,
  settings: NetworkFileSettings,
  { project, sharesFile }: { project: Crs; sharesFile: boolean },
  findings: Findings,
): Promise<RecordPart> {
  const { builtIn, path } = file;
  const fromPoints = file.table.spatial && !(settings.columns?.x && settings.columns.y);
  // Beside a geometry, x and y are copies that may be stale or in another system.
  if (fromPoints) for (const name of ['x', 'y']) builtIn.delete(name);
  else file.require('x', 'y');
  const isNamed = (name: string, names: string[]) =>
    names.some((one) => squeeze(builtIn.get(name)?.header ?? '').startsWith(one));
  const inDegrees = isNamed('x', LONGITUDES) && isNamed('y', LATITUDES);
  const placement = await placementOf(file, { stated: settings.crs, inDegrees, project }, findings);
  const zIsGround = fromPoints && settings.geometry_z === 'ground';
  const zIsUnused = !settings.geometry_z && !builtIn.has('ground_z');
  if (!builtIn.has('id')) {
    findings.warn(path, undefined, 'No column holds an id, so poles are named by their places.');
  }

  return {
    type: 'Poles',
    file,
    supplies: [...builtIn.keys(), 'x', 'y', ...(zIsGround ? ['ground_z'] : [])],
    async *drafts(findings) {
      const makeId = idMaker();
      let [kept, skipped] = [0, 0];
      const drafts = file.drafts(findings, placement.systems, (geometry) => {
        const isOther = fromPoints && !!geometry && partsOf(geometry, 'Point').length === 0;
        skipped += Number(isOther);
        return !isOther;
      });
      for await (const draft of drafts) {
        const pole = draft.record as Partial<Pole>;
        const { row } = draft.record.source;
        const points = fromPoints ? partsOf(draft.geometry, 'Point') : [[pole.x, pole.y]];
        const isGiven = fromPoints
          ? draft.geometry !== undefined
          : pole.x !== undefined && pole.y !== undefined;
        const placed =
          points.length === 1
            ? placement.place(points[0])
            : { fault: `A pole needs one point, and this has ${points.length}.` };
        if ('fault' in placed) {
          if (isGiven) findings.add(path, row, placed.fault);
          if (isGiven || fromPoints) draft.unread.push('x', 'y');
          if (!builtIn.has('id')) draft.unread.push('id');
        } else {
          [pole.x, pole.y] = [placed.x, placed.y];
          if (!builtIn.has('id')) pole.id = makeId(idOfPlace(placed));
          if (zIsGround && (points[0] as unknown[])[2] != null) pole.ground_z ??= placed.z;
          if (zIsUnused && placed.z !== 0) findings.warn(path, undefined, UNUSED_Z);
        }
        kept++;
        yield draft;
      }
      if (kept === 0 && skipped > 0) throw badFile(path, 'It holds no points to be poles.');
      if (skipped > 0 && !sharesFile) {
        findings.warn(path, undefined, `Features that are not points were left out: ${skipped}.`);
      }
    },
  };
}

const UNUSED_Z =
  "The points' Z is not used, since it may be the ground, the top or a GPS height. " +
  'Set geometry_z to "ground" or "ignore".';
