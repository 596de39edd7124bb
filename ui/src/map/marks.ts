/** What the page draws itself, at once: sites, edits and the selection. */

import { computed } from '@preact/signals';
import type { Feature, FeatureCollection, Geometry } from 'geojson';
import { corners, sites, toMap } from '../state/editing';
import { moved } from '../state/live';
import { project } from '../state/project';
import { inspected, selected } from '../state/view';
import type { Edit, Position } from '../types';
import { DASHED, type Theme, byZoom, dot, isOneOf, isShape, label, line } from './paint';
import type { Palette } from './palette';

const feature = (geometry: Geometry, properties: Record<string, unknown>): Feature => ({
  type: 'Feature',
  geometry,
  properties,
});
const point = (coordinates: Position, properties = {}) => feature({ type: 'Point', coordinates }, properties);
const lines = (coordinates: Position[][], properties = {}) =>
  feature({ type: 'MultiLineString', coordinates }, properties);
const collection = (features: Feature[]): FeatureCollection => ({ type: 'FeatureCollection', features });

export function placeOf(edit: Edit) {
  const at =
    'to' in edit
      ? edit.to
      : 'premise' in edit
        ? edit.was?.at
        : 'at' in edit
          ? edit.at
          : ('ring' in edit ? edit.ring : edit.line)[0];
  return at && toMap(at);
}

function editMarks(edit: Edit) {
  if (edit.action === 'area') return [lines([[...edit.ring, ...edit.ring.slice(0, 1)].map(toMap)])];
  if ('line' in edit) return [lines([edit.line.map(toMap)], { against: edit.action === 'draw_barrier' })];
  const at = placeOf(edit);
  const against = ['forbid_route', 'ban_relay', 'exclude'].includes(edit.action);
  return at && !('role' in edit) ? [point(at, { against })] : [];
}

export const markSources = {
  sites: computed(() => collection(sites.value.map(({ at, role, id }) => point(at, { role, id })))),
  edits: computed(() => collection(project.value.edits.flatMap(editMarks))),
  drawing: computed(() => collection(corners.value.length ? [lines([corners.value])] : [])),
  selection: computed(() => {
    const { at, outline = [], route = [], cut_off = [] } = inspected.value.value ?? {};
    const traced = [...outline, ...route];
    // A building's route starts with its drop, which has a handle where it leaves the street.
    const drop = selected.value?.layer === 'premises' ? route.slice(0, 1) : [];
    const handles = drop.flatMap((line) => [
      lines([line], { isDrop: true }),
      ...line.slice(0, 1).map((start) => point(start, { isDrop: true })),
    ]);
    return collection([
      ...(traced.length ? [lines(traced)] : []),
      ...(at && !outline.length ? [point(at)] : []),
      ...handles,
      ...cut_off.map((lost) => point(lost, { lost: true })),
    ]);
  }),
  moved: computed(() =>
    collection(
      Object.entries(moved.value.value ?? {}).flatMap(([change, pieces]) =>
        pieces.length ? [lines(pieces, { change })] : [],
      ),
    ),
  ),
};

/** Sensors lie under a design's nodes, which add their status. */
export function sensorTheme(colours: Palette): Theme {
  const small = (role: string) => ({ source: 'sites', filter: isOneOf('role', role) });
  return {
    name: 'Sensors',
    keys: [],
    layers: [
      dot(small('candidates'), colours.quiet, 3),
      dot(small('sensors'), colours.ink, byZoom(3, 5), colours.halo, 1),
    ],
  };
}

export function rootTheme(name: string, colours: Palette, proposed: boolean): Theme {
  const roots = proposed
    ? { source: 'design', 'source-layer': 'hubs' }
    : { source: 'sites', filter: isOneOf('role', 'hubs', 'gateways') };
  return {
    name,
    keys: [{ label: '', colour: colours.orange, shape: 'dot' }],
    layers: [dot(roots, colours.orange, 9, colours.ink, 2), label(roots, name.charAt(0), '#18222e', colours.halo)],
  };
}

export function editTheme(colours: Palette): Theme {
  const points = { source: 'edits', filter: isShape('Point') };
  return {
    name: 'Edits',
    keys: [],
    layers: [
      line({ source: 'edits' }, ['case', ['to-boolean', ['get', 'against']], colours.red, colours.ink], 2, DASHED),
      line({ source: 'drawing' }, colours.ink, 2, DASHED),
      dot({ source: 'drawing' }, colours.halo, 3, colours.ink, 2),
      dot(points, ['case', ['get', 'against'], colours.red, colours.green], 8, colours.halo, 1.5),
      label(points, ['case', ['get', 'against'], '×', '+'], colours.halo, colours.halo),
    ],
  };
}

export function movedTheme(colours: Palette): Theme {
  const of = (change: string) => ({ source: 'moved', filter: isOneOf('change', change) });
  return {
    name: 'Last change',
    keys: [
      { label: 'Added', colour: colours.yellow, shape: 'line' },
      { label: 'Removed', colour: colours.pink, shape: 'dashes' },
    ],
    layers: [
      line(of('added'), colours.yellow, byZoom(5, 13), { 'line-opacity': 0.7 }),
      line(of('removed'), colours.pink, byZoom(1.5, 3), DASHED),
    ],
  };
}

export function selectionTheme(colours: Palette): Theme {
  return {
    name: 'Selection',
    keys: [],
    layers: [
      line({ source: 'selection' }, '#18222e', byZoom(4.5, 8)),
      line({ source: 'selection' }, colours.yellow, byZoom(2.5, 5)),
      dot(
        { source: 'selection', filter: isShape('Point') },
        ['case', ['has', 'isDrop'], colours.yellow, 'transparent'],
        ['case', ['has', 'isDrop'], 5, 11],
        ['case', ['has', 'lost'], colours.red, colours.ink],
        2.5,
      ),
    ],
  };
}
