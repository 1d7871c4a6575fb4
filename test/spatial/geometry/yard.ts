import { sceneOf } from '../../support/scene.ts';

/** Two level spans round a corner, on flat ground at 10 m. S1's wire is lowest at (1050, 2000, 18). */
export function yard({ project, files } = {}) {
  const ground = Array.from({ length: 70 * 20 }, (_, at) => ({
    x: 981 + 2 * (at % 70),
    y: 1981 + 2 * Math.floor(at / 70),
    z: 10,
    classification: 2,
  }));
  return sceneOf({
    poles: [
      { id: 'P1', x: 1000, y: 2000, ground_z: 10, height: 12 },
      { id: 'P2', x: 1100, y: 2000, ground_z: 10, height: 11 },
      { id: 'P3', x: 1100, y: 2008, ground_z: 30, height: 11 },
    ],
    spans: [
      { id: 'S1', pole1: 'P1', pole2: 'P2', section: 'A' },
      { id: 'S2', pole1: 'P2', pole2: 'P3', section: 'A' },
    ],
    wires: [
      { span: 'S1', name: 'A', offset1: 0, offset2: 0, z1: 20, z2: 20, sag: 2 },
      { span: 'S2', name: 'A', offset1: 0, offset2: 0, z1: 20, z2: 40, sag: 0.1 },
    ],
    points: [
      ...ground,
      { x: 1050, y: 2003, z: 14, classification: 5 },
      { x: 1070, y: 2013, z: 15, classification: 5 },
      { x: 1070, y: 2008, z: 27, classification: 6 },
    ],
    project,
    files,
  });
}
