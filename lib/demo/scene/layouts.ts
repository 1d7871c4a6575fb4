export interface Attachment {
  name: string;
  offset: number;
  /** Below the pole's top. */
  drop: number;
}

export interface Layout {
  wires: Attachment[];
  /** The distance between the two conductors of a twin bundle. */
  bundle?: number;
}

export type LayoutName = keyof typeof LAYOUTS;

const at = (name: string, offset: number, drop: number): Attachment => ({ name, offset, drop });

const circuit = (number: number, drop: number) => [
  at(`A${number}`, -1.1, drop),
  at(`B${number}`, 0.35, drop),
  at(`C${number}`, 1.1, drop),
];

export const LAYOUTS = {
  flat: { wires: [at('A', -1.1, 0.2), at('B', 0.35, 0.2), at('C', 1.1, 0.2), at('N', 0.2, 2)] },
  triangle: { wires: [at('A', -0.7, 0.8), at('B', 0, 0), at('C', 0.7, 0.8)] },
  vertical: { wires: [at('A', 0.5, 0.2), at('B', 0.5, 1.1), at('C', 0.5, 2)] },
  stacked: { wires: [...circuit(1, 0.2), ...circuit(2, 1.5)] },
  twin: { wires: [at('A', -3, 0.3), at('B', 0, 0.3), at('C', 3, 0.3)], bundle: 0.4 },
} satisfies Record<string, Layout>;
