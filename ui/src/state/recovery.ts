/** A copy of the unsaved work, for after a crash. */

import { computed, effect, signal } from '@preact/signals';
import { backend } from '../backend';
import type { Left } from '../types';
import { open, projectName, projectPath, toStore, unsaved, work } from './files';
import { designLive, isLive, liveStage } from './live';
import { shown, upToDate } from './scenarios';
import { report } from './shell';
import { run } from './solving';

/** Settings and edits are copied at once. Designs are slow to write, and wait for a pause. */
const SOON_MS = 200;
const PAUSE_MS = 2500;

export const leftBehind = signal<Left[]>([]);
let queue: Promise<unknown> = Promise.resolve();
let hasFailed = false;

function keepCopy(whole: boolean) {
  queue = queue.then(() =>
    backend
      .keepCopy({ name: projectName.value, path: projectPath.value }, unsaved.value ? toStore() : undefined, whole)
      .catch((error) => {
        // A design may be replaced while it is copied, and then the next copy has the new one.
        if (!whole && !hasFailed) report(error);
        hasFailed ||= !whole;
      }),
  );
}

effect(() => {
  const timer = work.value && setTimeout(() => keepCopy(false), unsaved.value ? SOON_MS : 0);
  return () => clearTimeout(timer);
});

const isIdle = computed(() => !run.value && !liveStage.value);
effect(() => {
  const timer = work.value && unsaved.value && isIdle.value ? setTimeout(() => keepCopy(true), PAUSE_MS) : undefined;
  return () => clearTimeout(timer);
});

export async function lookForWork(discard?: Left) {
  leftBehind.value = await backend.leftBehind(discard?.copy);
}

export async function recover(left: Left) {
  await queue;
  await open(left.copy, left);
  await lookForWork();
  // The design of the last moments was not yet copied.
  if (isLive.value && shown.value && !upToDate.value) await designLive();
}
