import { computed, signal } from '@preact/signals';
import { messageOf } from '../../../errors.ts';
import type { Visibility, VisibilityRule } from '../../api.ts';
import { hexOf, LABEL_COLOURS } from '../palette.ts';
import { callJson, pathOf, whileWaiting } from './server.ts';

/** How the points of a label are drawn. With no `color`, they keep the view's own. */
export interface LabelStyle {
  color: string | undefined;
  hidden: boolean;
  order: number;
}

const visibility = signal<Visibility | undefined>();
export const visibilityError = signal<string | undefined>();
export const rules = computed(() => visibility.value?.entries ?? []);

/** A label with no rule gets a colour of its own. It comes last, unless it was just typed. */
export function styleOf(label: string, isTyped = false): LabelStyle {
  const rule = rules.value.find((one) => one.label === label);
  const unruled = isTyped ? -Number.MAX_VALUE : Number.MAX_VALUE;
  if (!rule) return { color: automaticColour(label), hidden: false, order: unruled };
  const { color, hidden, order = Number.MAX_SAFE_INTEGER } = rule;
  return { color: color && (hexOf(color) ?? automaticColour(label)), hidden, order };
}

const automatic = new Map<string, string>();

export function automaticColour(label: string): string {
  if (!automatic.has(label)) {
    automatic.set(label, LABEL_COLOURS[automatic.size % LABEL_COLOURS.length]!);
  }
  return automatic.get(label)!;
}

export const readRules = (): void => inTurn(read);

/** Changes one label's rule, or without `parts` removes it. */
export function editRule(label: string, parts?: Partial<VisibilityRule>): void {
  inTurn(async () => {
    // Read first, so that an edit made by a statement since is kept.
    const { entries, version } = await read();
    const isNew = !entries.some((rule) => rule.label === label);
    const fresh = { label, color: automaticColour(label), hidden: false };
    const edited = [...entries, ...(isNew ? [fresh] : [])].flatMap((rule) =>
      rule.label !== label ? [rule] : parts ? [{ ...rule, ...parts }] : [],
    );
    return callJson<Visibility>(pathOf('visibility'), 'PUT', { entries: edited, version });
  });
}

const read = () => callJson<Visibility>(pathOf('visibility'));

let last = Promise.resolve();

function inTurn(request: () => Promise<Visibility>): void {
  const before = last;
  last = whileWaiting(async () => {
    await before;
    try {
      const answer = await request();
      if (JSON.stringify(answer) !== JSON.stringify(visibility.peek())) visibility.value = answer;
      visibilityError.value = undefined;
    } catch (error) {
      visibilityError.value = messageOf(error);
    }
  });
}
