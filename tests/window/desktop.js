/** The parts of the app that WebDriver cannot reach: the system's dialogs, and dropped files. */

import { execFile, spawn } from 'node:child_process';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';

export const run = promisify(execFile);
let patienceMs = Number(process.env.SPANWRIGHT_PATIENCE_MS ?? 120_000);

/** Asks until the answer is truthy. An error counts as "not yet", and is reported if it lasts. */
export async function until(what, ask) {
  let cause;
  for (const deadline = Date.now() + patienceMs; Date.now() < deadline; await sleep(100)) {
    try {
      const answer = await ask();
      if (answer) return answer;
    } catch (error) {
      cause = error;
    }
  }
  // A file's tests build on each other, so those after this one are not worth a long wait.
  patienceMs = 2000;
  throw new Error(`Timed out waiting for ${what}`, { cause });
}

const xdotool = async (...args) => (await run('xdotool', args)).stdout.trim();
export const findWindow = (title) => xdotool('search', '--onlyvisible', '--name', `^${title}$`).catch(() => '');

/** Gives the dialog with this title the keyboard, fills it in, and presses `key` to leave it. */
async function useDialog(title, key, fillIn) {
  const dialog = await until(`the dialog "${title}"`, () => findWindow(title));
  await xdotool('windowfocus', '--sync', dialog);
  await fillIn?.();
  // GTK ignores Enter while it is still checking the name.
  await until(`the dialog "${title}" to close`, async () => {
    if (!(await findWindow(title))) return true;
    await xdotool('key', key, 'sleep', '0.3');
  });
  await xdotool('windowfocus', await findWindow('Spanwright')).catch(() => 'The app closed after saving.');
}

export const answerDialog = (title, path) =>
  useDialog(title, 'Return', () => xdotool('key', 'ctrl+l', 'ctrl+a', 'type', path));
export const acceptDialog = (title) => useDialog(title, 'Return');

/** Drags files from another program, and lets go of them once the window `isReady` for them. */
export async function dropFiles(files, isReady) {
  const source = spawn('/usr/bin/python3', [join(import.meta.dirname, 'drag_source.py'), ...files], {
    stdio: 'ignore',
  });
  try {
    const [from, to] = [
      await until('the drag source', () => findWindow('Drag source')),
      await findWindow('Spanwright'),
    ];
    await xdotool('mousemove', '--window', from, '20', '20', 'mousedown', '1');
    let step = 0;
    await until('the drag to arrive', async () => {
      await xdotool('mousemove', '--window', to, String(600 + (step++ % 20)), '300');
      return isReady();
    });
    await xdotool('mouseup', '1');
    await until('the drop', async () => !(await isReady()));
  } finally {
    source.kill();
  }
}
