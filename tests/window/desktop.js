/** The parts of the app that WebDriver cannot reach: the system's file dialogs. */

import { execFile } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';

export const run = promisify(execFile);
const PATIENCE_MS = 90_000;

/** Asks until the answer is truthy. An error counts as "not yet", and is reported if it lasts. */
export async function until(what, ask) {
  let cause;
  for (const deadline = Date.now() + (Number(process.env.PATIENCE_MS) || PATIENCE_MS); Date.now() < deadline; await sleep(100)) {
    try {
      const answer = await ask();
      if (answer) return answer;
    } catch (error) {
      cause = error;
    }
  }
  throw new Error(`Timed out waiting for ${what}`, { cause });
}

const xdotool = async (...args) => (await run('xdotool', args)).stdout.trim();
export const findWindow = (title) => xdotool('search', '--onlyvisible', '--name', `^${title}$`).catch(() => '');

/** Types a path into the dialog with this title, and accepts it. */
export async function answerDialog(title, path) {
  const dialog = await until(`the dialog "${title}"`, () => findWindow(title));
  await xdotool('windowfocus', '--sync', dialog);
  await sleep(500);
  await xdotool('key', 'ctrl+l', 'ctrl+a');
  await xdotool('type', '--delay', '15', path);
  // GTK ignores Enter while it is still checking the name.
  await until(`the dialog "${title}" to close`, async () => {
    await sleep(500);
    if (!(await findWindow(title))) return true;
    await xdotool('key', 'Return');
  });
  await xdotool('windowfocus', await findWindow('Spanwright')).catch(() => 'The app closed after saving.');
}
