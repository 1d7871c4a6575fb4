import { BUILD_ID } from '../../build.generated.ts';
import type { Report } from '../../project/reports.ts';
import { blobKeys } from '../keys.ts';
import type { EditionParts } from '../merge/edition.ts';
import { definitionAnswers, networkAnswers, tileAnswers } from '../reads.ts';
import type { OpenSnapshot } from '../snapshot/open-snapshot.ts';
import type { Snapshot } from '../snapshot/snapshot.ts';
import { digest, findStored } from '../stored.ts';
import type { Basis } from '../work.ts';

/** A digest of all that a report's rows depend on, apart from their subjects and what they read. */
export function recipeOf(snapshot: Snapshot, report: Report): string {
  const { dialect, conductors, constructions, environments, params, services } = snapshot.settings;
  const { fields, lidar } = snapshot.settings;
  return digest([
    BUILD_ID,
    { ...report, formats: undefined },
    [snapshot.crs, dialect, conductors, constructions, environments, params, services],
    snapshot.settings.network?.wires === 'fit',
    Object.values(fields).map((formulas) => Object.keys(formulas)),
    Object.entries(lidar).map(([name, dataset]) => [name, { ...dataset, files: undefined }]),
    [snapshot.network.columns, snapshot.network.tables.map(([name]) => name)],
    [snapshot.tiles.census, snapshot.dataFiles],
  ]);
}

/** Finds a result of an earlier edition that was made by this recipe, and still holds. */
export type Reuse = (recipe: string) => Promise<string | undefined>;

export async function reuseFrom(
  open: OpenSnapshot,
  report: string,
  edition: number | undefined,
): Promise<Reuse> {
  const { snapshot, store } = open;
  const earlier =
    edition === undefined
      ? undefined
      : await findStored<EditionParts>(store.blobs, blobKeys.parts(report, edition));
  const parts = new Map(earlier?.parts.map((part) => [part.recipe, part]));
  const sameTiles = earlier?.tiles === snapshot.tiles.pages.key;
  const sameNetwork = earlier?.network === snapshot.network.key;
  return async (recipe) => {
    const { result, basis } = parts.get(recipe) ?? {};
    if (!basis) return undefined;
    const { reads, definitions, answers } = JSON.parse(basis) as Basis;
    const holds =
      answers.definitions === definitionAnswers(snapshot, definitions) &&
      (sameTiles || answers.tiles === (await tileAnswers(open, reads))) &&
      (sameNetwork || answers.network === (await networkAnswers(open, reads)));
    return holds ? result : undefined;
  };
}
