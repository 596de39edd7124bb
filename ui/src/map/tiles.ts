/** The sources whose tiles come from the back end. An address starts with the id of the layers, so new ones reload. */

import { addProtocol } from 'maplibre-gl';
import { backend } from '../backend';
import { isLocal } from '../state/inputs';
import { project } from '../state/project';
import type { Id } from '../types';

/** The back end has the same figure. */
const RELIEF_SIDE = 256;

function parse(url: string) {
  const [id = 0, z = 0, x = 0, y = 0] = url.split('/').slice(2).map(Number);
  return [id, { z, x, y }] as const;
}

addProtocol('tiles', async ({ url }) => ({ data: await backend.tile(...parse(url)) }));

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
  id && { type: 'vector', tiles: [`tiles://${id}/{z}/{x}/{y}`], maxzoom: isLocal.value ? 18 : 16 };

/** Beyond zoom 12, about 30 m a pixel, the cells of a common terrain would show as facets. */
export const reliefSource = (id: Id | undefined) =>
  id && {
    type: 'raster',
    tiles: [`relief://${id}/{z}/{x}/{y}`],
    tileSize: RELIEF_SIDE,
    minzoom: 6,
    maxzoom: isLocal.value ? 16 : 12,
  };
