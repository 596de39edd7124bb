/** The designs made so far, and the one on the map. */

import { batch, computed, signal } from '@preact/signals';
import { backend } from '../backend';
import { same } from '../format';
import type { Edit, Id, Job, Outcome, Row, Settings, Start, StoredScenario } from '../types';
import { derived } from './derived';
import { inputs } from './inputs';
import { change, openProject, project } from './project';
import { tab } from './shell';

export interface Scenario extends Outcome {
  name: string;
  job: Job;
  settings: Settings;
  edits: Edit[];
  /** The design that solving started from. */
  from?: Start;
  /** The design whose curve this one was picked from, and the setting of that point. */
  picked?: { curveOf: Id; setting: string };
}

export const idOf = (start?: Start) => (typeof start === 'number' ? start : undefined);
export const fileOf = (start?: Start) => (typeof start === 'string' ? start : undefined);

/** A stored scenario with no design that can be read. It is saved again as it came, at its `position`. */
export interface Undrawn {
  job: Job;
  position: number;
  stored: StoredScenario;
}

export const allUndrawn = signal<Undrawn[]>([]);
export const undrawn = computed(() => allUndrawn.value.filter(({ job }) => job === openProject.value?.job));

/** What the project file says to start from, and how the project was when it was opened. */
export const asOpened = signal<{ from?: Start; shown?: Id; job: Job; settings: Settings; edits: Edit[] } | undefined>();

const all = signal<Scenario[]>([]);
export const scenarios = computed(() => all.value.filter((scenario) => scenario.job === openProject.value?.job));
const shownId = signal<Id | undefined>();
export const shown = computed(() => scenarios.value.find((scenario) => scenario.id === shownId.value));
export const baselineId = signal<Id | undefined>();
export const baseline = computed(() =>
  scenarios.value.find(({ id }) => id === baselineId.value && id !== shownId.value),
);
export const keepRest = signal(true);

/** Unreadable inputs cannot be told from the scenario's own, so they count as the same. */
const onlyEditsDiffer = computed(() => {
  const read = inputs.value.value;
  return same(shown.value?.settings, project.value.settings) && (!read || read.description === shown.value?.inputs);
});
export const upToDate = computed(() => onlyEditsDiffer.value && same(shown.value?.edits, project.value.edits));

/** The design that the next run starts from. Saved projects name it too, so that the command gives the same result. */
export const startFrom = computed(() => {
  if (!keepRest.value) return undefined;
  const [opened, { job, settings, edits }] = [asOpened.value, project.value];
  const isAsOpened = !shown.value || same([opened?.settings, opened?.edits], [settings, edits]);
  if (opened?.job === job && opened.shown === shown.value?.id && isAsOpened) return opened.from;
  if (!onlyEditsDiffer.value) return undefined;
  return upToDate.value ? shown.value?.from : shown.value?.id;
});

/** The input as the planner understands it, shown while there is no design or the inputs are being looked at. */
export const preview = derived(
  () => {
    const read = inputs.value.value;
    const wanted = read && !inputs.pending.value && (!shown.value || tab.value === 'Inputs');
    return wanted ? { project: project.value, read: read.id } : undefined;
  },
  (question) => backend.preview(question.project),
);

/** The layers that lie over the user's own. */
export const overlayId = computed(() =>
  shown.value && (tab.value !== 'Inputs' || inputs.failure.value) ? shown.value.id : preview.value.value,
);

export const difference = derived(
  () =>
    tab.value === 'Scenarios' && shown.value && baseline.value
      ? ([shown.value.id, baseline.value.id] as const)
      : undefined,
  ([id, other]) => backend.compare(id, other),
);

/** The rows of one layer of whatever `id` names at the moment. */
export function rowsOf(id: () => Id | undefined, layer: string) {
  const rows = derived(id, (asked) => backend.rows(asked, layer));
  return computed((): Row[] => rows.value.value ?? []);
}

export function freeName(wanted: string) {
  const taken = [...all.value, ...allUndrawn.value.map(({ stored }) => stored)].map(({ name }) => name);
  let name = wanted;
  for (let copy = 2; taken.includes(name); copy++) name = `${wanted} ${copy}`;
  return name;
}

export function replaceScenarios(next: Scenario[], show: Id | undefined) {
  const used = (list: Scenario[]) =>
    list.flatMap(({ id, from, picked }) => [id, idOf(from) ?? id, picked?.curveOf ?? id]);
  const kept = new Set([...used(next), idOf(asOpened.value?.from)]);
  void backend.forget(used(all.value).filter((id) => !kept.has(id)));
  batch(() => {
    all.value = next;
    shownId.value = show;
  });
}

export const addScenario = (scenario: Scenario) => replaceScenarios([...all.value, scenario], scenario.id);

export function removeScenario(scenario: Scenario) {
  const rest = all.value.filter((other) => other !== scenario);
  replaceScenarios(rest, scenario === shown.value ? rest.at(-1)?.id : shownId.value);
}

export function renameScenario(scenario: Scenario, name: string) {
  const renamed = { ...scenario, name: name && name !== scenario.name ? freeName(name) : scenario.name };
  all.value = all.value.map((other) => (other === scenario ? renamed : other));
}

/** Puts a scenario on the map, and its settings and edits in the project. */
export function showScenario({ id, settings, edits }: Scenario) {
  batch(() => {
    shownId.value = id;
    change({ settings, edits });
  });
}
