/** Layers as GDAL reads them, to check the window against. */

import { run } from './desktop.js';

/** Each feature's attributes, with its `coordinates` in longitude and latitude. */
export async function readLayer(file, layer) {
  const args = ['-f', 'GeoJSON', '-t_srs', 'EPSG:4326', '/vsistdout/', file, layer];
  const { features } = JSON.parse((await run('ogr2ogr', args, { maxBuffer: 1e8 })).stdout);
  return features.map(({ properties, geometry }) => ({ ...properties, coordinates: geometry?.coordinates }));
}

export const sum = (rows, column) => rows.reduce((total, row) => total + row[column], 0);
export const metresBetween = ([x0, y0], [x1, y1]) =>
  Math.hypot((x1 - x0) * Math.cos((y0 * Math.PI) / 180), y1 - y0) * 111_200;

/** The one of `rows` furthest from all `others`, so that a click on it cannot hit another. */
export function loneliest(rows, others) {
  const room = (row) =>
    Math.min(
      ...others
        .filter((other) => other !== row && other.coordinates)
        .map((other) => metresBetween(row.coordinates, other.coordinates)),
    );
  return rows.map((row) => [room(row), row]).sort(([a], [b]) => b - a)[0][1];
}

/** Those of `rows` that the toolbar and the cards do not cover. */
export function inTheClear(rows, [west, south, east, north]) {
  const between = (value, from, to, low, high) => value > from + low * (to - from) && value < from + high * (to - from);
  return rows.filter(
    ({ coordinates: at }) => at && between(at[0], west, east, 0.12, 0.55) && between(at[1], south, north, 0.1, 0.85),
  );
}
