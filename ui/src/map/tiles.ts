/**
 * The sources whose tiles come from the back end. An address starts with the id of the layers, so new ones reload. The
 * design's has none, since an edit leaves most of its tiles as they are.
 */

import { type Map as MapLibre, addProtocol } from 'maplibre-gl';
import { backend } from '../backend';
import { isLocal } from '../state/inputs';
import { project } from '../state/project';
import { drawnId } from '../state/view';
import type { Id, Tile } from '../types';

/** The back end has the same figure. */
const RELIEF_SIDE = 256;

function parse(url: string) {
  const [id = 0, z = 0, x = 0, y = 0] = url.split('/').slice(2).map(Number);
  return [id, { z, x, y }] as const;
}

const DIGEST_BYTES = 4;
const finestZoom = () => (isLocal.value ? 18 : 16);
/** For each tile of the design that the map has had: its digest, and the last design of which it is known to be true. */
const served = new Map<string, { tile: Tile; digest: number; of: Id }>();

addProtocol('tiles', async ({ url }) => ({ data: (await backend.tile(...parse(url))).slice(DIGEST_BYTES) }));

addProtocol('design', async ({ url }) => {
  const [of, tile] = [drawnId.peek() ?? 0, parse(url)[1]];
  const data = await backend.tile(of, tile);
  served.set(url, { tile, of, digest: new DataView(data).getUint32(0) });
  return { data: data.slice(DIGEST_BYTES) };
});

function isInView({ z, x, y }: Tile, map: MapLibre) {
  const [[west = 0, south = 0] = [], [east = 0, north = 0] = []] = map.getBounds().toArray();
  const across = (longitude: number) => Math.floor(((longitude + 180) / 360) * 2 ** z);
  const down = (latitude: number) =>
    Math.floor((0.5 - Math.asinh(Math.tan((latitude * Math.PI) / 180)) / (2 * Math.PI)) * 2 ** z);
  const fromTheWest = (((x - across(west)) % 2 ** z) + 2 ** z) % 2 ** z;
  const isAtZoom = z === Math.min(Math.floor(map.getZoom()), finestZoom());
  return isAtZoom && fromTheWest <= across(east) - across(west) && y >= down(north) && y <= down(south);
}

/** Draws again those tiles in view that the design has changed, and returns how many they are. */
export async function refreshDesign(map: MapLibre) {
  const id = drawnId.peek();
  const doubtful = [...served.values()].filter(({ tile, of }) => of !== id && isInView(tile, map));
  if (!id || !doubtful.length) return 0;
  const digests = await backend.digests(
    id,
    doubtful.map(({ tile }) => tile),
  );
  const changed = doubtful.filter((entry, index) => entry.digest !== digests[index]);
  for (const entry of doubtful) if (!changed.includes(entry)) entry.of = id;
  if (changed.length && map.getSource('design'))
    map.refreshTiles(
      'design',
      changed.map(({ tile }) => tile),
    );
  return changed.length;
}

addProtocol('coverage', async ({ url }) => {
  const image = new ImageData(RELIEF_SIDE, RELIEF_SIDE);
  image.data.set(new Uint8Array(await backend.coverage(...parse(url)).catch(() => new ArrayBuffer(0))));
  return { data: await createImageBitmap(image) };
});

addProtocol('relief', async ({ url }) => {
  const { inputs, crs } = project.peek();
  const image = new ImageData(RELIEF_SIDE, RELIEF_SIDE);
  // A terrain that cannot be read says so on its card.
  const pixels =
    inputs.terrain && (await backend.relief(inputs.terrain, crs, isLocal.peek(), parse(url)[1]).catch(() => undefined));
  if (pixels) image.data.set(new Uint8Array(pixels));
  return { data: await createImageBitmap(image) };
});

/** At zoom 18 a tile's unit is under 4 cm, fine enough indoors. */
export const vectorSource = (id: Id | undefined) =>
  id && { type: 'vector', tiles: [`tiles://${id}/{z}/{x}/{y}`], maxzoom: finestZoom() };

/** `opening` tells one project from the next. */
export const designSource = (opening: number) => ({
  type: 'vector',
  tiles: [`design://${opening}/{z}/{x}/{y}`],
  maxzoom: finestZoom(),
});

export const coverageSource = (id: Id | undefined) =>
  id && { type: 'raster', tiles: [`coverage://${id}/{z}/{x}/{y}`], tileSize: RELIEF_SIDE, maxzoom: finestZoom() };

/** Beyond zoom 12, about 30 m a pixel, the cells of a common terrain would show as facets. */
export const reliefSource = (id: Id | undefined) =>
  id && {
    type: 'raster',
    tiles: [`relief://${id}/{z}/{x}/{y}`],
    tileSize: RELIEF_SIDE,
    minzoom: 6,
    maxzoom: isLocal.value ? 16 : 12,
  };
