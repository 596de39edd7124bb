/** What the map shows, and what is selected on it. */

import { computed, effect, signal } from '@preact/signals';
import { backend } from '../backend';
import type { Bounds, Id, Position } from '../types';
import { derived } from './derived';
import { inputs } from './inputs';
import { overlayId } from './scenarios';
import { remembered } from './shell';

export const hidden = signal<string[]>([]);
export const colourBy = signal<'kind' | 'cabinet'>('kind');
export const basemapOn = signal(false);
export const basemap = remembered('basemap', {
  url: 'https://tile.openstreetmap.org/{z}/{x}/{y}.png',
  credit: '© OpenStreetMap contributors',
});

/** Where the map has last been asked to go. */
export const destination = signal<{ bounds: Bounds } | { at: Position } | undefined>();
export const contents = derived(() => overlayId.value, backend.contents);

export const selected = signal<{ id: Id; layer: string; index: number } | undefined>();
export const inspected = derived(() => selected.value, ({ id, layer, index }) => backend.inspect(id, layer, index));

// A building keeps its number from one design to the next, so it can stay selected.
effect(() => {
  const [id, current] = [overlayId.value, selected.peek()];
  if (current) selected.value = id && current.layer === 'premises' ? { ...current, id } : undefined;
});

export function showAll() {
  const bounds = inputs.value.peek()?.bounds;
  if (bounds) destination.value = { bounds };
}

const extent = computed(() => inputs.value.value?.bounds?.join());
effect(() => {
  if (extent.value) showAll();
});
