import { batch, computed, signal } from '@preact/signals';
import { asFailure, backend } from '../backend';
import { same } from '../format';
import { valueAt, withValue } from '../schema';
import type { Progress, Project, Start } from '../types';
import { inputs, noticeChanges } from './inputs';
import { change, project } from './project';
import {
  type Scenario,
  addScenario,
  fileOf,
  freeName,
  idOf,
  scenarios,
  showScenario,
  shown,
  startFrom,
} from './scenarios';
import { METHOD, allSettings, refused, settingsSettled } from './settings';
import { messages, report, tab, tell } from './shell';

/** The run in progress. */
export const run = signal<{ title: string; reports: Progress[]; stopping: boolean } | undefined>();
let finished: Promise<unknown> = Promise.resolve();

/** Why designing cannot start, if it cannot. */
export const obstacle = computed(() => {
  if (inputs.pending.value) return 'The inputs are being read';
  if (inputs.failure.value) return 'An input cannot be read';
  return inputs.value.value ? undefined : 'Add your layers first';
});

async function solve(job: Project, from: Start | undefined, name: string, title: string, picked?: Scenario['picked']) {
  run.value = { title, reports: [], stopping: run.value?.stopping ?? false };
  const outcome = await backend.solve({ ...job, start_from: fileOf(from) }, idOf(from), (progress) => {
    if (!run.value) return;
    run.value = { ...run.value, reports: [...run.value.reports, progress] };
    // Stop may have been pressed before the back end had begun.
    if (run.value.stopping) void backend.stop();
  });
  if (!outcome) return tell('info', 'Stopped before there was a design.');
  addScenario({
    ...outcome,
    name: freeName(name),
    job: job.job,
    settings: job.settings,
    edits: job.edits,
    from,
    picked,
  });
}

async function exclusively(work: () => Promise<unknown>) {
  await settingsSettled();
  if (!run.value && !inputs.pending.value) await noticeChanges();
  if (run.value || obstacle.value) return;
  const [wrong] = allSettings.value.filter(({ key }) => refused.value[key]);
  if (wrong) {
    tab.value = 'Settings';
    return tell('bad', `Correct the setting “${wrong.title}” first.`);
  }
  batch(() => {
    messages.value = [];
    run.value = { title: 'Designing', reports: [], stopping: false };
  });
  finished = work()
    .catch(report)
    .finally(() => (run.value = undefined));
  await finished;
}

/** The method, and what sets the next design apart from the one on the map. */
function nameOfNext() {
  const [now, before] = [project.value, shown.value ?? project.value];
  const changed = allSettings.value.filter(
    ({ key }) => key !== METHOD && !same(valueAt(now.settings, key), valueAt(before.settings, key)),
  );
  const changes = changed.slice(0, 2).map(({ key, title }) => {
    const value = valueAt(now.settings, key);
    return typeof value === 'object' || typeof value === 'boolean'
      ? title.toLowerCase()
      : `${title.toLowerCase()} ${value}`;
  });
  return [valueAt(now.settings, METHOD), ...changes, ...(same(now.edits, before.edits) ? [] : ['edited'])].join(', ');
}

export const design = () =>
  exclusively(async () => {
    await solve(project.value, startFrom.value, nameOfNext(), 'Designing');
    if (shown.value && tab.value !== 'Scenarios') tab.value = 'Results';
  });

export const compareMethods = () =>
  exclusively(async () => {
    const job = project.value;
    const isOfThisJob = ({ settings, edits, inputs: read, from }: Scenario) =>
      !from &&
      read === inputs.value.value?.description &&
      same([withValue(settings, METHOD, null), edits], [withValue(job.settings, METHOD, null), job.edits]);
    const compared = () => scenarios.value.filter(isOfThisJob);
    const names = await backend.suitableMethods(job);
    for (const [index, method] of names.entries()) {
      if (run.value?.stopping) break;
      if (compared().some(({ summary }) => summary.method === method && !summary.stopped_early)) continue;
      const settings = await backend.changeSetting(job.settings, METHOD, method);
      await solve(
        { ...job, settings },
        undefined,
        method,
        `Comparing ${method} (${index + 1} of ${names.length})`,
      ).catch((error) => tell('warn', `${method}: ${asFailure(error).message}`));
    }
    const [best] = compared().sort((a, b) => a.summary.objective - b.summary.objective);
    if (best) showScenario(best);
  });

/** Shows the design at a point of a curve, making it if it has not been made yet. `setting` is KEY=VALUE. */
export const pickPoint = (source: Scenario, setting: string, name: string) =>
  exclusively(async () => {
    const picked = { curveOf: source.picked?.curveOf ?? source.id, setting };
    const made = scenarios.value.find((scenario) => same(scenario.picked, picked));
    if (made) return showScenario(made);
    const [key = '', typed] = setting.split('=');
    // A budget and a coverage cannot both be the target.
    const settings = withValue(source.settings, 'target.budget', undefined);
    change({ settings: await backend.changeSetting(settings, key, typed), edits: source.edits });
    await solve(project.value, undefined, name, `Designing for ${name}`, picked);
  });

/** Resolves when the run has ended with its best design so far. */
export async function stop() {
  if (!run.value) return;
  run.value = { ...run.value, stopping: true };
  await backend.stop();
  await finished;
}
