/** Seeded numbers from 0 up to 1. */
export function randomNumbers(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}

/** A made-up square flown in scan lines at 16 pulses a square metre: ground, and woods in part. */
export function* surveyPoints(count, seed = 1) {
  const random = randomNumbers(seed);
  const across = Math.ceil(Math.sqrt(count / 1.3));
  for (let pulse = 0, made = 0; ; pulse++) {
    const east = (pulse % across) / 4 + random() * 0.1;
    const north = Math.floor(pulse / across) / 4 + random() * 0.1;
    const ground = 20 + 5 * Math.sin(east / 60) + 3 * Math.cos(north / 45) + random() * 0.05;
    const wooded = Math.sin(east / 9) * Math.sin(north / 11) > 0.2;
    const numberOfReturns = wooded ? 1 + Math.floor(random() * 3) : 1;
    for (let returnNumber = 1; returnNumber <= numberOfReturns; returnNumber++) {
      if (made++ === count) return;
      const above = (numberOfReturns - returnNumber) * (4 + 3 * random());
      const shade = Math.floor(90 + 20 * random());
      yield {
        x: 150_000 + east + above * 0.1,
        y: 450_000 + north,
        z: ground + above,
        classification: above > 0 ? 5 : 2,
        returnNumber,
        numberOfReturns,
        intensity: Math.floor(800 + 400 * random()),
        scanAngle: 20 * ((pulse % across) / across - 0.5),
        gpsTime: 3e8 + pulse * 4e-6,
        pointSourceId: 7,
        red: shade << 8,
        green: (shade + (wooded ? 40 : 10)) << 8,
        blue: (shade - 20) << 8,
      };
    }
  }
}
