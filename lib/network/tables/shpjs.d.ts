declare module 'shpjs' {
  /** The GeoJSON geometry of each record of a .shp file, or null where it has none. */
  export function parseShp(shp: Uint8Array): unknown[];
}
