import { T } from '../../formula/types.ts';
import { compareIds } from '../../id-order.ts';
import { sectionType } from '../../spatial/objects/section.ts';
import { sortExternally } from '../../storage/external-sort.ts';
import type { Formulas } from '../formulas/formulas.ts';
import { Row } from '../row.ts';
import type { Source } from './source.ts';

/** The page of the snapshot that holds it. */
type Page = string;

/** The store has no strain sections: a snapshot works them out from the spans. */
export function sectionSource(formulas: Formulas): Source<Page> {
  async function* everySection() {
    for await (const page of (await formulas.snapshot()).network.pages.pages()) {
      for (const entry of page) {
        if (entry.type === 'StrainSections') yield { id: entry.id, page: entry.page };
      }
    }
  }
  return {
    name: 'StrainSections',
    fields: [{ name: 'id', type: T.text, read: ({ id }) => id }],
    object: { type: sectionType, of: ({ id, data }, stage) => stage.sectionAt({ id, page: data }) },
    readOnly: 'Strain sections are worked out from their spans. Set `section` on those.',
    async *scan(scope) {
      if (scope === 'deleted') return;
      const sorted = sortExternally(everySection(), (a, b) => compareIds(a.id, b.id));
      for await (const { id, page } of sorted) yield new Row(id, page);
    },
  };
}
