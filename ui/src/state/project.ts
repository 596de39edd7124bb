/** The project as the user has it now, with undo and redo. */

import { computed, effect, signal } from '@preact/signals';
import { currency, inFeet, same } from '../format';
import { valueAt } from '../schema';
import type { Job, Project, StoredProject } from '../types';
import { startup } from './shell';

const history = signal<{ steps: Project[]; at: number }>({ steps: [], at: 0 });

/** Undefined on the start page. */
export const openProject = computed(() => history.value.steps[history.value.at]);
export const canUndo = computed(() => history.value.at > 0);
export const canRedo = computed(() => history.value.at < history.value.steps.length - 1);

export function fromStored({ job, crs, built = null, inputs = {}, settings, edits = [] }: StoredProject): Project {
  return { job, crs, built, inputs, settings: settings ?? startup.jobs[job].blank.settings ?? {}, edits };
}

export const blank = (job: Job) => fromStored(startup.jobs[job].blank);
export const project = computed(() => openProject.value ?? blank('ftth'));

effect(() => {
  const settings = openProject.value?.settings ?? {};
  inFeet.value = valueAt(settings, 'output.units') === 'imperial';
  currency.value = (valueAt(settings, 'prices.currency') as string | null) ?? undefined;
});

export function beginHistory(first: Project | undefined) {
  history.value = { steps: first ? [first] : [], at: 0 };
}

export function change(changes: Partial<Project>) {
  const { steps, at } = history.value;
  const next = { ...project.value, ...changes };
  if (!same(next, project.value)) history.value = { steps: [...steps.slice(0, at + 1), next], at: at + 1 };
}

export function undo() {
  if (canUndo.value) history.value = { ...history.value, at: history.value.at - 1 };
}

export function redo() {
  if (canRedo.value) history.value = { ...history.value, at: history.value.at + 1 };
}
