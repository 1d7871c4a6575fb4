import { sceneOf } from '../support/scene.ts';

const [X, Y] = [155_000, 463_000];

const ground = Array.from({ length: 61 * 21 }, (_, n) => ({
  x: X - 20 + 2 * (n % 61),
  y: Y - 20 + 2 * Math.floor(n / 61),
  z: 0,
  classification: 2,
}));

const treeAt = (x, height) =>
  Array.from({ length: height }, (_, n) => ({ x: X + x, y: Y + 3, z: n + 1, classification: 5 }));

const surveyOf = (height) => [...ground, ...treeAt(4, height), ...treeAt(20, height)];

const lidar = {
  2022: { files: 'lidar/2022*', date: '2022-06-01' },
  2024: { files: 'lidar/2024*', date: '2024-06-01', supersedes: '2022' },
};

/**
 * Two spans of 40 m on flat ground, each with a wire that sags from 11 m to 10 m. Two trees stand
 * 3 m to one side of the first. They are 9 m tall in the older survey and 10 m in the newer.
 */
export const streetOf = ({ project, files } = {}) =>
  sceneOf({
    poles: [0, 1, 2].map((n) => ({
      id: `P${n + 1}`,
      x: X + 40 * n,
      y: Y,
      ground_z: 0,
      height: 12,
    })),
    spans: [1, 2].map((n) => ({
      id: `S${n}`,
      pole1: `P${n}`,
      pole2: `P${n + 1}`,
      voltage: '11kV',
      section: 'A',
    })),
    wires: [1, 2].map((n) => ({ span: `S${n}`, name: 'W', offset: 0, z1: 11, z2: 11, sag: 1 })),
    tiles: { 2022: surveyOf(9), 2024: surveyOf(10) },
    project: { lidar, ...project },
    files,
  });
