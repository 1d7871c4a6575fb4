// Results are reused only by the code that made them, so the build carries a digest of that code.
import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { globSync } from 'tinyglobby';

const ignore = ['**/*.generated.*', 'lib/{cli,viewer,demo,query,dataload}/**'];
const hash = createHash('sha256');
for (const file of globSync(['lib/**', 'package.json'], { ignore }).sort()) {
  hash.update(file).update(readFileSync(file));
}
const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
writeFileSync(
  'lib/build.generated.ts',
  `export const VERSION = '${version}';\nexport const BUILD_ID = '${hash.digest('hex').slice(0, 16)}';\n`,
);
