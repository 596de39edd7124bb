/** Clicks, drags and keys on the map. */

import { type Map, type MapGeoJSONFeature, type MapMouseEvent, Marker, type Point } from 'maplibre-gl';
import { AREA_TOOL, finishArea, isPinnable, movePinned, moveSite, sites, tool } from '../state/editing';
import { inputs } from '../state/inputs';
import { contents, drawnId, selected } from '../state/view';
import type { Position } from '../types';
import { placeTool } from './Toolbar';

const REACH_PX = 5;
const isRoot = ({ source, properties }: MapGeoJSONFeature) =>
  source === 'sites' && ['hubs', 'gateways'].includes(properties.role);
const isPremise = ({ sourceLayer }: MapGeoJSONFeature) => sourceLayer === 'premises' || sourceLayer === 'buildings';

/** What lies right under the pointer comes before what is only near it, and areas come last. */
function featuresAt(map: Map, { x, y }: Point) {
  const near = map.queryRenderedFeatures([
    [x - REACH_PX, y - REACH_PX],
    [x + REACH_PX, y + REACH_PX],
  ]);
  const rank = ({ sourceLayer, layer }: MapGeoJSONFeature) =>
    sourceLayer === 'cabinet_areas' ? 3 : sourceLayer === 'issues' ? 1 : layer.type === 'circle' ? 0 : 2;
  return [...map.queryRenderedFeatures([x, y]), ...near].sort((a, b) => rank(a) - rank(b));
}

function selectionOf(feature: MapGeoJSONFeature) {
  const [input, overlay, index] = [inputs.value.value?.id, drawnId.value, Number(feature.id)];
  if (feature.source === 'sites') {
    const { role, id } = feature.properties;
    const fromFile = input && id <= (inputs.value.value?.layers[role as 'hubs']?.count ?? 0);
    return fromFile ? [{ id: input, layer: role as string, index: id - 1 }] : [];
  }
  if (isPremise(feature) && overlay && contents.value?.premises) return [{ id: overlay, layer: 'premises', index }];
  const id = { inputs: input, design: overlay }[feature.source];
  return id && feature.sourceLayer ? [{ id, layer: feature.sourceLayer, index }] : [];
}

function act(map: Map, point: Point) {
  const features = featuresAt(map, point);
  const premise = features.find(isPremise);
  if (tool.value) tool.value.use(map.unproject(point).toArray(), premise && Number(premise.id) + 1);
  else selected.value = features.flatMap(selectionOf)[0];
}

function moverOf(feature: MapGeoJSONFeature): ((to: Position) => void)[] {
  const site =
    isRoot(feature) &&
    sites.value.find(({ role, id }) => role === feature.properties.role && id === feature.properties.id);
  if (site) return [(to) => moveSite(site, to)];
  // The only hub that a design draws itself is one that it proposed.
  if (feature.sourceLayer === 'hubs') return [placeTool('hubs').use];
  const { geometry, sourceLayer } = feature;
  return isPinnable(sourceLayer) && geometry.type === 'Point'
    ? [(to) => movePinned(sourceLayer, geometry.coordinates as Position, to)]
    : [];
}

function drag(map: Map, start: MapMouseEvent) {
  const [move] = tool.value || start.originalEvent.button ? [] : featuresAt(map, start.point).flatMap(moverOf);
  if (!move) return;
  start.preventDefault();
  const ghost = new Marker({ element: Object.assign(document.createElement('div'), { className: 'ghost' }) });
  let last: MapMouseEvent | undefined;
  const following = map.on('mousemove', (event) => {
    if (!last && event.point.dist(start.point) < REACH_PX) return;
    last = event;
    ghost.setLngLat(event.lngLat).addTo(map);
  });
  const drop = () => {
    following.unsubscribe();
    ghost.remove();
    if (last) move(last.lngLat.toArray());
  };
  addEventListener('mouseup', drop, { once: true });
}

export function listen(map: Map) {
  map.on('click', (event) => act(map, event.point));
  map.on('mousedown', (event) => drag(map, event));
  map.on('dblclick', (event) => {
    if (tool.value) event.preventDefault();
    if (tool.value?.name === AREA_TOOL) finishArea();
  });
  map.getCanvas().addEventListener('keydown', (event) => {
    if (event.key === 'Enter' && !event.ctrlKey && !event.metaKey) act(map, map.project(map.getCenter()));
  });
}
