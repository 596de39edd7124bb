/** Clicks, drags and keys on the map. */

import { effect } from '@preact/signals';
import { type Map, type MapGeoJSONFeature, type MapMouseEvent, Marker, type Point } from 'maplibre-gl';
import { backend } from '../backend';
import { moneyChange } from '../format';
import {
  type Mover,
  dropMover,
  finishDrawing,
  isPinnable,
  moveBy,
  pinMover,
  placer,
  siteMover,
  sites,
  tool,
} from '../state/editing';
import { inputs } from '../state/inputs';
import { estimate, followDrag } from '../state/live';
import { contents, drawnId, selected } from '../state/view';
import type { Position } from '../types';

const REACH_PX = 5;
/** Other points rank 0, and other lines and outlines 2. */
const RANKS: Record<string, number> = { issues: 1, changes: 3, change_lines: 4, cabinet_areas: 5 };
const isRoot = ({ source, properties }: MapGeoJSONFeature) =>
  source === 'sites' && ['hubs', 'gateways'].includes(properties.role);
const isPremise = ({ sourceLayer }: MapGeoJSONFeature) => sourceLayer === 'premises' || sourceLayer === 'buildings';

/** What lies right under the pointer comes before what is only near it, and the marks of changes and areas come last. */
function featuresAt(map: Map, { x, y }: Point) {
  const near = map.queryRenderedFeatures([
    [x - REACH_PX, y - REACH_PX],
    [x + REACH_PX, y + REACH_PX],
  ]);
  const rank = ({ sourceLayer, layer }: MapGeoJSONFeature) =>
    RANKS[sourceLayer ?? ''] ?? (layer.type === 'circle' ? 0 : 2);
  const isThing = ({ layer, sourceLayer }: MapGeoJSONFeature) => layer.type !== 'symbol' && sourceLayer !== 'sketch';
  return [...map.queryRenderedFeatures([x, y]), ...near].filter(isThing).sort((a, b) => rank(a) - rank(b));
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

async function act(map: Map, point: Point) {
  const features = featuresAt(map, point);
  const premise = features.find(isPremise);
  if (tool.value) return tool.value.use(map.unproject(point).toArray(), premise && Number(premise.id) + 1);
  const [first] = features.flatMap(selectionOf);
  // A design's tiles name a feature by its shape, and not by its row.
  const index = first && (await backend.indexOf(first.id, first.layer, first.index));
  selected.value = first && index != null ? { ...first, index } : undefined;
}

/** The drop of a selected building can be dragged. Any other would be in the way of panning. */
function moverOf(feature: MapGeoJSONFeature): Mover[] {
  const site =
    isRoot(feature) &&
    sites.value.find(({ role, id }) => role === feature.properties.role && id === feature.properties.id);
  if (site) return [siteMover(site)];
  const { geometry, source, sourceLayer, properties } = feature;
  if (source === 'selection' && selected.value?.layer === 'premises' && properties.isDrop)
    return [dropMover(selected.value.index + 1)];
  if (source !== 'design' || properties.state === 'built') return [];
  // The only hub that a design draws itself is one that it proposed.
  if (sourceLayer === 'hubs') return [placer('hubs')];
  return isPinnable(sourceLayer) && geometry.type === 'Point'
    ? [pinMover(sourceLayer, geometry.coordinates as Position)]
    : [];
}

function drag(map: Map, start: MapMouseEvent) {
  const features = tool.value || start.originalEvent.button ? [] : featuresAt(map, start.point);
  const [mover] = features
    .toSorted((a, b) => Number(!a.properties.isDrop) - Number(!b.properties.isDrop))
    .flatMap(moverOf);
  if (!mover) return;
  start.preventDefault();
  const element = Object.assign(document.createElement('div'), { className: 'ghost' });
  const [ghost, price] = [new Marker({ element }), element.appendChild(document.createElement('output'))];
  const stopPricing = effect(
    () => void (price.textContent = estimate.value === undefined ? '' : moneyChange(estimate.value)),
  );
  let last: Position | undefined;
  const following = map.on('mousemove', (event) => {
    if (!last && event.point.dist(start.point) < REACH_PX) return;
    const at = (last = event.lngLat.toArray());
    ghost.setLngLat(at).addTo(map);
    void followDrag(() => mover(at));
  });
  const drop = () => {
    following.unsubscribe();
    stopPricing();
    ghost.remove();
    void followDrag(undefined);
    if (last) void moveBy(mover, last);
  };
  addEventListener('mouseup', drop, { once: true });
}

export function listen(map: Map) {
  map.on('click', (event) => act(map, event.point));
  map.on('mousedown', (event) => drag(map, event));
  map.on('dblclick', (event) => {
    if (tool.value) event.preventDefault();
    finishDrawing();
  });
  map.getCanvas().addEventListener('keydown', (event) => {
    if (event.key === 'Enter' && !event.ctrlKey && !event.metaKey) void act(map, map.project(map.getCenter()));
  });
}
