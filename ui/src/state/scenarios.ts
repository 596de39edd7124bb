/** The designs made so far, and the one on the map. */

import { batch, computed, signal } from '@preact/signals';
import { backend } from '../backend';
import { served } from '../figures';
import { same } from '../format';
import { valueAt, withValue } from '../schema';
import type { Edit, Id, Job, Outcome, Project, Row, Settings, Start, StoredScenario } from '../types';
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
  /** A design that follows from edits is `working` until the user keeps it, and is `retired` by the next, for undo. */
  state: 'kept' | 'working' | 'retired';
  /** A draft has no proof yet. It mends the last design, but the one that replaces it starts `from` a finished one. */
  draft?: boolean;
  /** The design that was on the map before the change that led to this one. */
  before?: ReturnType<typeof standing>;
}

export const standing = ({ id, summary }: Outcome) => ({ id, total: summary.cost.total, served: served(summary) });

/** How many designs undo can bring back without designing. */
const MOST_RETIRED = 3;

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
export const asOpened = signal<(Project & { from?: Start; shown?: Id }) | undefined>();

const all = signal<Scenario[]>([]);
const ofThisJob = computed(() => all.value.filter((scenario) => scenario.job === openProject.value?.job));
export const scenarios = computed(() => ofThisJob.value.filter(({ state }) => state !== 'retired'));
const shownId = signal<Id | undefined>();
export const shown = computed(() => scenarios.value.find((scenario) => scenario.id === shownId.value));
export const baselineId = signal<Id | undefined>();
export const baseline = computed(() =>
  scenarios.value.find(({ id }) => id === baselineId.value && id !== shownId.value),
);
export const keepRest = signal(true);

/** The designs of an audit serve the given network's homes, and not the project's. */
export const isOfAnAudit = (scenario?: Scenario) => scenario?.inputs === 'audit';

/** Unreadable inputs cannot be told from a scenario's own, so they count as the same. */
export const hasTheseInputs = (scenario?: Scenario) =>
  !inputs.value.value || inputs.value.value.description === scenario?.inputs;
const isOfTheProject = (scenario?: Scenario) =>
  hasTheseInputs(scenario) &&
  same([scenario?.settings, scenario?.edits], [project.value.settings, project.value.edits]);
export const upToDate = computed(() => isOfTheProject(shown.value));
/** A design that was already made of the project as it is now. */
export const madeBefore = () => ofThisJob.value.findLast(isOfTheProject);

/** The settings that bear on where the network runs. The others only describe it. */
function shaping(settings: Settings = {}) {
  const idle = ['phases', 'pack', 'output', 'prices.currency', 'coverage', 'target.curve', 'relays.sweep'];
  if (!valueAt(settings, 'business.maximise_npv')) idle.push('business');
  return idle.reduce((rest, key) => withValue(rest, key, undefined), settings);
}

const onlyEditsDiffer = computed(
  () => hasTheseInputs(shown.value) && same(shaping(shown.value?.settings), shaping(project.value.settings)),
);

/** The design that the next run starts from. Saved projects name it too, so that the command gives the same result. */
export const startFrom = computed(() => {
  if (!keepRest.value) return undefined;
  const [opened, { job, settings, edits, built }] = [asOpened.value, project.value];
  const isAsOpened = !shown.value || same([opened?.settings, opened?.edits, opened?.built], [settings, edits, built]);
  if (opened?.job === job && opened.shown === shown.value?.id && isAsOpened) return opened.from;
  if (!onlyEditsDiffer.value) return undefined;
  return upToDate.value || shown.value?.draft ? shown.value?.from : shown.value?.id;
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
  const taken = [
    ...all.value.filter(({ state }) => state === 'kept'),
    ...allUndrawn.value.map(({ stored }) => stored),
  ].map(({ name }) => name);
  let name = wanted;
  for (let copy = 2; taken.includes(name); copy++) name = `${wanted} ${copy}`;
  return name;
}

export function replaceScenarios(next: Scenario[], show: Id | undefined) {
  const used = (list: Scenario[]) =>
    list.flatMap(({ id, from, picked }) => [id, idOf(from) ?? id, picked?.curveOf ?? id]);
  const kept = new Set([...used(next), idOf(asOpened.value?.from)]);
  const unused = used(all.value).filter((id) => !kept.has(id));
  if (unused.length) void backend.forget(unused);
  batch(() => {
    all.value = next;
    shownId.value = show;
  });
}

/** Puts a new or a retired design on the map, in the place of the working one and of the draft that it `finishes`. */
export function addScenario(scenario: Scenario, finishes?: Id) {
  const others = all.value
    .filter(
      ({ id, draft, state }) =>
        id !== scenario.id && id !== finishes && (!draft || state === 'kept' || id === scenario.before?.id),
    )
    .map((other): Scenario => (other.state === 'working' ? { ...other, state: 'retired' } : other));
  const spare = others.filter(({ state }) => state === 'retired').slice(0, -MOST_RETIRED);
  const added: Scenario = scenario.state === 'retired' ? { ...scenario, state: 'working' } : scenario;
  const place = all.value.findIndex(({ id, state }) => id === scenario.id && state === 'kept');
  const rest = others.filter((other) => !spare.includes(other));
  replaceScenarios(rest.toSpliced(place < 0 ? rest.length : place, 0, added), scenario.id);
}

export function keepScenario(scenario: Scenario) {
  const kept: Scenario = { ...scenario, state: 'kept', name: freeName(scenario.name) };
  all.value = all.value.map((other) => (other === scenario ? kept : other));
}

export function removeScenario(scenario: Scenario) {
  const rest = all.value.filter((other) => other !== scenario);
  replaceScenarios(
    rest,
    scenario === shown.value ? rest.findLast(({ state }) => state !== 'retired')?.id : shownId.value,
  );
}

export function renameScenario(scenario: Scenario, name: string) {
  const renamed: Scenario = {
    ...scenario,
    state: 'kept',
    name: name && name !== scenario.name ? freeName(name) : scenario.name,
  };
  all.value = all.value.map((other) => (other === scenario ? renamed : other));
}

/** Puts a scenario on the map, and its settings and edits in the project. */
export function showScenario({ id, settings, edits }: Scenario) {
  batch(() => {
    shownId.value = id;
    change({ settings, edits });
  });
}
