/** The whole map as a function of the state. MapLibre works out what has changed. */

import { computed } from '@preact/signals';
import type { StyleSpecification } from 'maplibre-gl';
import { sites } from '../state/editing';
import { inputs, isLocal } from '../state/inputs';
import { project } from '../state/project';
import { difference } from '../state/scenarios';
import { basemap, basemapOn, colourBy, contents, drawnId, hidden } from '../state/view';
import type { Role } from '../types';
import { designThemes, differenceTheme } from './designThemes';
import { inputThemes } from './inputThemes';
import { editTheme, markSources, rootTheme, selectionTheme, sensorTheme } from './marks';
import { palette } from './palette';
import { reliefSource, vectorSource } from './tiles';

export const hasCabinets = computed(() => Boolean(contents.value?.cabinets));
export const showsBasemap = computed(() => basemapOn.value && !isLocal.value);

/** From the bottom up. */
export const themes = computed(() => {
  const colours = palette.value;
  const present = contents.value ?? {};
  const hasRoots = sites.value.some(({ role }) => role === 'hubs' || role === 'gateways');
  const roots =
    hasRoots || present.hubs ? [rootTheme(project.value.job === 'ftth' ? 'Hubs' : 'Gateways', colours, !hasRoots)] : [];
  return [
    ...inputThemes(Object.keys(inputs.value.value ? project.value.inputs : {}) as Role[], colours),
    sensorTheme(colours),
    ...(difference.value.value
      ? [differenceTheme(colours)]
      : designThemes(present, colours, hasCabinets.value && colourBy.value === 'cabinet')),
    selectionTheme(colours),
    ...roots,
    editTheme(colours),
  ];
});

export const style = computed(() => {
  const wanted = {
    basemap: showsBasemap.value && { type: 'raster', tiles: [basemap.value.url], tileSize: 256, maxzoom: 19 },
    relief: project.value.inputs.terrain && reliefSource(inputs.value.value?.id),
    inputs: vectorSource(inputs.value.value?.id),
    design: vectorSource(drawnId.value),
    difference: vectorSource(difference.value.value?.id),
    ...Object.fromEntries(
      Object.entries(markSources).map(([name, data]) => [name, { type: 'geojson', data: data.value, maxzoom: 20 }]),
    ),
  };
  const sources = Object.fromEntries(Object.entries(wanted).filter(([, source]) => source));
  const parts = [
    { id: 'basemap', type: 'raster', source: 'basemap', paint: { 'raster-opacity': 0.55, 'raster-saturation': -0.6 } },
    ...themes.value
      .filter(({ name }) => !hidden.value.includes(name))
      .flatMap(({ name, layers }) => layers.map((layer, index) => ({ ...layer, id: `${name} ${index}` }))),
  ];
  const ground = { id: 'ground', type: 'background', paint: { 'background-color': palette.value.ground } };
  const layers = [ground, ...parts.filter(({ source }) => source in sources)];
  return { version: 8, transition: { duration: 0 }, sources, layers } as StyleSpecification;
});
