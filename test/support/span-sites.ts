export const DRAKE = {
  diameter: 0.02814,
  mass: 1.628,
  area: 468.6e-6,
  modulus: 69.64e9,
  expansion: 18.82e-6,
};

/** A level span that runs east between poles 12 m tall, with one wire unless it is told otherwise. */
export function siteOf({
  length = 100,
  span = {},
  pole1 = {},
  pole2 = {},
  wires = [{ sag: 2 }],
} = {}) {
  const pole = { y: 0, ground_z: 50, height: 12, fields: {} };
  const wire = { span: 'S1', name: 'A', offset1: 0, offset2: 0, z1: 60, z2: 60, fields: {} };
  return {
    span: { id: 'S1', pole1: 'P1', pole2: 'P2', fields: {}, ...span },
    pole1: { ...pole, id: 'P1', x: 0, ...pole1 },
    pole2: { ...pole, id: 'P2', x: length, ...pole2 },
    wires: wires.map((given, i) => ({ ...wire, id: `S1/${i}`, ...given })),
  };
}

export const weatherOf = (settings = {}) => ({
  conductors: { drake: DRAKE },
  constructions: {},
  environments: {},
  ...settings,
});
