// copc.js and laz-perf, as the referee of our codec and writer.
import { Copc, Las } from 'copc';
import { readFileSync } from 'node:fs';

export const lazPerfRecords = (chunk, { format, recordLength }, pointCount) =>
  Las.PointData.decompressChunk(chunk, {
    pointCount,
    pointDataRecordFormat: format,
    pointDataRecordLength: recordLength,
  });

/** A COPC file, by path or as bytes, with the nodes of all its hierarchy pages. */
export async function openWithCopcJs(file) {
  const bytes = typeof file === 'string' ? readFileSync(file) : file;
  const get = async (start, end) => new Uint8Array(bytes.subarray(start, end));
  const copc = await Copc.create(get);
  const pages = [copc.info.rootHierarchyPage];
  const nodes = [];
  for (const page of pages) {
    const subtree = await Copc.loadHierarchyPage(get, page);
    pages.push(...Object.values(subtree.pages));
    for (const [key, node] of Object.entries(subtree.nodes)) {
      const { pointDataOffset: start, pointDataLength: length } = node;
      if (node.pointCount > 0) {
        nodes.push({ ...node, key, chunk: bytes.subarray(start, start + length) });
      }
    }
  }
  const { pointDataRecordFormat: format, pointDataRecordLength: recordLength } = copc.header;
  return {
    copc,
    nodes,
    pageCount: pages.length,
    layout: { format, recordLength },
    view: (node) => Copc.loadPointDataView(get, copc, node),
  };
}
