import { posix } from 'node:path';
import { WayleaveError } from '../../errors.ts';
import { isZip, openZip, type ZipEntry } from '../../zip.ts';
import { partsOf, type KmlPart } from './kml-geometry.ts';
import { childNamed, readXml, textOf, type XmlElement } from './xml.ts';

export type { KmlPart };

export interface KmlFeature {
  name?: string;
  id?: string;
  line: number;
  /** The names of the documents and folders around it, outermost first. */
  folders: string[];
  properties: Record<string, string>;
  parts: KmlPart[];
  /** What it holds that is not read, such as "a COLLADA model". */
  unread?: string;
}

/** The placemarks of a KML or KMZ file. Links are followed within a KMZ, and nowhere else. */
export async function readKml(bytes: Uint8Array, fileName: string): Promise<KmlFeature[]> {
  if (!isZip(bytes)) return (await readDocument(bytes, fileName)).map(({ feature }) => feature);

  const entries = (await openZip(bytes, fileName)).filter(({ name }) => /\.kml$/i.test(name));
  const main = entries.find(({ name }) => /^doc\.kml$/i.test(name)) ?? entries[0];
  if (!main) throw new WayleaveError(`${fileName} holds no .kml file.`);
  const features: KmlFeature[] = [];
  const documents = new Set<ZipEntry>([main]);
  // A set visits what is added to it on the way, and each only once.
  for (const document of documents) {
    for (const { feature, link } of await readDocument(
      document.read(),
      `${fileName}/${document.name}`,
    )) {
      const path = link && posix.join(posix.dirname(document.name), link);
      const linked = link && entries.find(({ name }) => name === path || name === link);
      if (linked) documents.add(linked);
      else features.push(feature);
    }
  }
  return features;
}

async function readDocument(bytes: Uint8Array, fileName: string) {
  const found: { feature: KmlFeature; link?: string; containers: XmlElement[] }[] = [];
  await readXml(bytes, fileName, (element, ancestors) => {
    if (ancestors.length === 0 && !/^(kml|Document|Folder|Placemark)$/.test(element.name)) {
      throw new WayleaveError(
        `${fileName} is not KML: its outermost element is <${element.name}>.`,
      );
    }
    if (element.name !== 'Placemark' && element.name !== 'NetworkLink') return false;
    const containers = ancestors.filter(({ name }) => name === 'Folder' || name === 'Document');
    const link = textOf(childNamed(element, 'Link') ?? childNamed(element, 'Url'), 'href');
    found.push({ feature: featureOf(element, fileName), link, containers });
    return true;
  });
  // A folder's name may follow its placemarks.
  for (const { feature, containers } of found) {
    feature.folders = containers.flatMap((container) => textOf(container, 'name') || []);
  }
  return found;
}

function featureOf(element: XmlElement, fileName: string): KmlFeature {
  const name = textOf(element, 'name');
  const unread =
    element.name === 'NetworkLink'
      ? 'a link to another file'
      : holdsModel(element) && 'a COLLADA model';
  return {
    ...(name && { name }),
    ...(element.attributes.id && { id: element.attributes.id }),
    line: element.line,
    folders: [],
    properties: Object.fromEntries(dataIn(childNamed(element, 'ExtendedData')?.children ?? [])),
    parts: element.children.flatMap((child) => partsOf(child, fileName)),
    ...(unread && { unread }),
  };
}

const holdsModel = (element: XmlElement): boolean =>
  element.children.some(
    (child) => child.name === 'Model' || (child.name === 'MultiGeometry' && holdsModel(child)),
  );

function dataIn(elements: XmlElement[]): [string, string][] {
  return elements.flatMap((element): [string, string][] => {
    if (element.name === 'SchemaData') return dataIn(element.children);
    const value = element.name === 'Data' ? (textOf(element, 'value') ?? '') : element.text.trim();
    return [[element.attributes.name ?? element.name, value]];
  });
}
