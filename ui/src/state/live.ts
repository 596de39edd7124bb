/**
 * Designing as the user edits. Each change first gets a draft, which mends the design on the map. Once the user pauses,
 * the real design replaces it and brings the proof.
 */

import { computed, effect, signal, untracked } from '@preact/signals';
import { backend } from '../backend';
import type { Edit, Project, Start } from '../types';
import { derived } from './derived';
import { inputs } from './inputs';
import { canRedo, canUndo, openProject, project } from './project';
import {
  type Scenario,
  addScenario,
  fileOf,
  freeName,
  hasTheseInputs,
  idOf,
  madeBefore,
  shown,
  standing,
  startFrom,
  upToDate,
} from './scenarios';
import { remembered, report } from './shell';
import { nameOfNext, run } from './solving';
import { paintedId } from './view';

/** The proof waits for the draft to be drawn and then this long, so that the map and the next edit have the processor. */
const PAUSE_MS = 400;
/** A window that is hidden never draws. */
const MOST_DRAWING_MS = 8000;

export const isLive = remembered('live', true);
export const liveStage = signal<'draft' | 'proof' | undefined>();
/** The change in cost if what is being dragged were dropped now. */
export const estimate = signal<number | undefined>();

let turn = 0;

/** Resolves to nothing if a newer change has come meanwhile. */
async function make(mine: number, job: Project, from: Start | undefined, draft: boolean) {
  const outcome =
    mine === turn ? await backend.solve({ ...job, start_from: fileOf(from) }, { from: idOf(from), draft }) : null;
  if (outcome && mine !== turn) void backend.forget([outcome.id]);
  return outcome && mine === turn
    ? { ...outcome, job: job.job, settings: job.settings, edits: job.edits, from }
    : undefined;
}

async function painted(id: Scenario['id']) {
  let stop: (() => void) | undefined;
  await new Promise<void>((resolve) => {
    setTimeout(resolve, MOST_DRAWING_MS);
    stop = effect(() => void (paintedId.value === id && resolve()));
  });
  stop?.();
}

async function redesign(mine: number) {
  const [job, base, known] = [project.value, shown.value, madeBefore()];
  const before = base && standing(base);
  if (known && known.id !== base?.id) addScenario({ ...known, before });
  if (!known) {
    liveStage.value = 'draft';
    const [name, from] = [nameOfNext(), startFrom.value];
    const made = await make(mine, job, base?.id, true);
    if (!made) return;
    addScenario({ ...made, name, state: 'working', draft: true, from, before });
  }
  const draft = shown.value;
  if (!draft?.draft) return;
  liveStage.value = 'proof';
  await painted(draft.id);
  await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
  // Not from the draft, or its change order would leave out what the draft has changed.
  const made = await make(mine, job, draft.from, false);
  if (!made || shown.value?.id !== draft.id) return;
  // The first design of a project is kept, and so is one whose draft the user kept meanwhile.
  const { name, state } = draft.before ? shown.value : { name: freeName(draft.name), state: 'kept' as const };
  addScenario({ ...made, name, state, before: draft.before }, draft.id);
}

/** Ends whatever was under way, and designs the project as it is now. */
export async function designLive() {
  const mine = ++turn;
  try {
    await redesign(mine);
  } catch (error) {
    if (mine === turn) report(error);
  } finally {
    if (mine === turn) liveStage.value = undefined;
  }
}

function halt() {
  turn++;
  if (liveStage.peek() && !run.peek()) void backend.stop(true);
  liveStage.value = undefined;
}

/** A project that was just opened stays as it is, and other inputs are no mere change. */
const wanted = computed(() => {
  const isReady = isLive.value && !run.value && !inputs.pending.value && !!inputs.value.value;
  const isChanged = canUndo.value || canRedo.value;
  return isReady && isChanged && shown.value && hasTheseInputs(shown.value) ? openProject.value : undefined;
});

effect(() => {
  const job = wanted.value;
  untracked(() => (job && (!upToDate.value || shown.value?.draft) ? void designLive() : halt()));
});

let dragged: (() => Promise<Edit[]>) | undefined;
let isEstimating = false;

/** Prices the edits that a drag would make. It finishes one before the next, or a steady drag would show none. */
export async function followDrag(edits: typeof dragged) {
  dragged = edits;
  if (!edits) estimate.value = undefined;
  if (isEstimating || !isLive.value || run.value) return;
  isEstimating = true;
  let priced: typeof dragged;
  while (dragged && dragged !== priced && shown.value) {
    const [{ id, summary }, job] = [shown.value, { ...project.value, edits: await (priced = dragged)() }];
    if (!dragged) break;
    // A place that cannot be designed for is reported if the thing is dropped there.
    const outcome = await backend.solve(job, { from: id, draft: true }).catch(() => null);
    if (outcome) void backend.forget([outcome.id]);
    estimate.value = dragged !== undefined && outcome ? outcome.summary.cost.total - summary.cost.total : undefined;
  }
  isEstimating = false;
}

/** The routes that the last change added and removed. */
export const moved = derived(
  () => shown.value?.before && ([shown.value.id, shown.value.before.id] as const),
  ([id, before]) => backend.moved(id, before),
);
