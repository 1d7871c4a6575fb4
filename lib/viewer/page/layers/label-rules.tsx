import { computed } from '@preact/signals';
import { Icon } from '../icons.tsx';
import { styledSelections } from '../scene/contents.ts';
import { automaticColour, editRule, rules, styleOf, visibilityError } from '../state/labels.ts';
import { row } from '../state/project.ts';

const LABELS_LISTED = 100;

/** Those that have a rule, are in the scene, or are in the chosen row. */
const labels = computed(() => {
  const inRow = Object.values(row.value?.details ?? {}).flatMap((one) => one.selections ?? []);
  const inScene = styledSelections.value.map(({ selection }) => selection);
  const all = [...rules.value, ...inRow, ...inScene].map(({ label }) => label);
  return [...new Set(all)].sort((a, b) => a.localeCompare(b)).slice(0, LABELS_LISTED);
});

/** The editor of PointCloudVisibilityConfig. */
export function LabelRules() {
  return (
    <div class="rules">
      {labels.value.length === 0 ? (
        <p class="faint">This row has no selections.</p>
      ) : (
        <div class="rule faint" aria-hidden="true">
          <span />
          <span>Label</span>
          <span>Shown as</span>
          <span title="Where selections overlap, the smaller number wins.">Order</span>
        </div>
      )}
      {labels.value.map((label) => (
        <Rule key={label} label={label} />
      ))}
      {visibilityError.value && <p class="notice error">{visibilityError.value}</p>}
    </div>
  );
}

function Rule({ label }: { label: string }) {
  const rule = rules.value.find((one) => one.label === label);
  const { color, hidden } = styleOf(label);
  const colour = color ?? automaticColour(label);
  const changes = {
    colour: { hidden: false, color: rule?.color ?? colour },
    own: { hidden: false, color: undefined },
    hidden: { hidden: true },
  };
  return (
    <div class="rule">
      <input
        type="color"
        aria-label={`Colour of ${label}`}
        class={color && !hidden ? undefined : 'unused'}
        value={colour}
        onChange={(event) => editRule(label, { color: event.currentTarget.value, hidden: false })}
      />
      <span title={label}>{label}</span>
      <select
        aria-label={`Show ${label} as`}
        value={hidden ? 'hidden' : color ? 'colour' : 'own'}
        onChange={({ currentTarget }) =>
          editRule(label, changes[currentTarget.value as keyof typeof changes])
        }
      >
        <option value="colour">Colour</option>
        <option value="own">As cloud</option>
        <option value="hidden">Hidden</option>
      </select>
      <input
        type="number"
        aria-label={`Order of ${label}`}
        value={rule?.order ?? ''}
        onChange={({ currentTarget: { value } }) =>
          editRule(label, { order: value === '' ? undefined : Number(value) })
        }
      />
      {rule && (
        <button
          class="plain"
          aria-label={`Remove the rule for ${label}`}
          title="Remove this rule"
          onClick={() => editRule(label)}
        >
          <Icon name="close" />
        </button>
      )}
    </div>
  );
}
