/** Where an audited network differs from the fresh design. */

import { DASHED, type Key, type Theme, area, byZoom, isOneOf, label, line, tiles } from './paint';
import type { Palette } from './palette';

/** The largest differences are drawn. The list has them all. */
const MOST_DRAWN = 10;

export function auditAreas(colours: Palette): Theme {
  const largest = tiles('design', 'audit_areas', ['<=', ['get', 'rank'], MOST_DRAWN]);
  const colour = ['case', ['>', ['get', 'difference'], 0], colours.red, colours.green];
  return {
    name: 'Largest differences',
    keys: [
      { label: 'Dearer than the fresh design', colour: colours.red, shape: 'area' },
      { label: 'Cheaper', colour: colours.green, shape: 'area' },
    ],
    layers: [
      area(largest, colour, 0.12),
      line(largest, colour, 0.8),
      label(largest, ['to-string', ['get', 'rank']], colours.ink, colours.halo, 0),
    ],
  };
}

export function auditRoutes(colours: Palette): Theme {
  const given = (onMap: boolean) => ['all', isOneOf('only_in', 'given'), ['==', ['get', 'on_map'], onMap]];
  const routes: [unknown[], Key][] = [
    [given(true), { label: 'Only in this design', colour: colours.red, shape: 'line' }],
    [given(false), { label: 'Not on the map', colour: colours.yellow, shape: 'line' }],
    [isOneOf('only_in', 'fresh'), { label: 'Only in the fresh one', colour: colours.green, shape: 'dashes' }],
  ];
  return {
    name: 'Routes that differ',
    keys: routes.map(([, key]) => key),
    layers: routes.map(([filter, { colour, shape }]) =>
      shape === 'dashes'
        ? line(tiles('design', 'audit_routes', filter), colour, byZoom(1.5, 3), DASHED)
        : line(tiles('design', 'audit_routes', filter), colour, byZoom(5, 13), { 'line-opacity': 0.5 }),
    ),
  };
}
