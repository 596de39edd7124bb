/** The parts of the app that WebDriver cannot reach: the system's dialogs, and dropped files. */

import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';

export const run = promisify(execFile);
let patienceMs = Number(process.env.SPANWRIGHT_PATIENCE_MS ?? 240_000);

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
  if (!process.env.SPANWRIGHT_PATIENCE_MS) patienceMs = 2000;
  throw new Error(`Timed out waiting for ${what}`, { cause });
}

const xdotool = async (...args) => (await run('xdotool', args, { timeout: 10_000 })).stdout.trim();
export const findWindow = (title) => xdotool('search', '--onlyvisible', '--name', `^${title}$`).catch(() => '');

const TRIES_PER_FILLING = 5;

/** Gives the dialog with this title the keyboard, presses `keys` in it, and leaves it with Enter. */
export async function acceptDialog(title, keys = []) {
  const dialog = await until(`the dialog "${title}"`, () => findWindow(title));
  let tries = 0;
  // GTK loses keys while the dialog opens, and ignores Enter while it is still checking the name.
  await until(`the dialog "${title}" to close`, async () => {
    if (!(await findWindow(title))) return true;
    const pressed = tries++ % TRIES_PER_FILLING === 0 && keys.length ? keys : ['Return'];
    await xdotool('windowfocus', '--sync', dialog, 'key', ...pressed, 'sleep', '0.3');
  });
  await xdotool('windowfocus', await findWindow('Spanwright')).catch(() => 'The app closed after saving.');
}

/** Pastes the path, since GTK completes a name as it is typed, and so garbles it now and then. */
export async function answerDialog(title, path) {
  const clipboard = spawn('xclip', ['-quiet', '-selection', 'clipboard'], { stdio: ['pipe', 'ignore', 'pipe'] });
  try {
    clipboard.stdin.end(path);
    await once(clipboard.stderr, 'data');
    await acceptDialog(title, ['ctrl+l', 'ctrl+a', 'BackSpace', 'ctrl+v']);
  } finally {
    clipboard.kill();
  }
}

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
