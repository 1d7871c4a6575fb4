import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The folders of the packages that went into a bundle. */
export function packagesIn({ inputs }) {
  const folders = Object.keys(inputs).flatMap(
    (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
  );
  return [...new Set(folders)].sort();
}

/** Each package's name and licence, with the notices that it asks to be kept. */
export function noticesOf(folders) {
  const noticeOf = (folder) => {
    const read = (name) => readFileSync(join(folder, name), 'utf8');
    const { name, version, license } = JSON.parse(read('package.json'));
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice|copying)/i.test(file));
    return [`=== ${name} ${version} (${license})`, ...files.map(read)].join('\n\n');
  };
  return folders.map(noticeOf).join('\n\n');
}
