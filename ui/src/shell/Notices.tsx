/** What floats above the work: progress, messages and questions. */

import { useSignal } from '@preact/signals';
import { Hourglass, X } from 'lucide-preact';
import { useEffect } from 'preact/hooks';
import { whole } from '../format';
import { pendingAnswer, projectName } from '../state/files';
import { leftBehind, lookForWork, recover } from '../state/recovery';
import { dismiss, dragging, messages, waitingFor } from '../state/shell';
import { run } from '../state/solving';
import type { Progress } from '../types';
import { IconButton, Modal, Note } from '../widgets/basics';
import { Chart } from '../widgets/Chart';
import { Help } from '../widgets/SettingField';

const TICK_MS = 1000;

function LivePlot({ reports }: { reports: Progress[] }) {
  const last = reports.at(-1);
  // The solver reports only when it gains something, so the page's clock carries the lines on.
  const since = useSignal(0);
  useEffect(() => {
    since.value = 0;
    const timer = setInterval(() => (since.value += TICK_MS / 1000), TICK_MS);
    return () => clearInterval(timer);
  }, [last]);
  if (!last) return null;
  const held = [...reports, { ...last, seconds: last.seconds + since.value }];
  const series = (['cost', 'lower_bound'] as const).map((key) =>
    held.flatMap(({ seconds, [key]: y }) => (y ? [{ x: seconds, y }] : [])),
  );
  return (
    <>
      <Chart name="Cost and bound" xTitle="Seconds" yTitle="Cost being minimised" series={series} height={150} />
      <div class="row">
        <i class="swatch line series-0" />
        <span class="grow">
          Best <strong id="best">{whole(last.cost)}</strong>
        </span>
        <i class="swatch dashes series-1" />
        <span>
          Lower bound <strong>{whole(last.lower_bound)}</strong>
        </span>
      </div>
    </>
  );
}

/** It stands still: without a graphics card, any animation repaints the window and takes a core from the search. */
const Spinner = () => <Hourglass class="spinner" />;

export function Notices() {
  const answer = pendingAnswer.value;
  return (
    <>
      <div class="notices stack" aria-live="polite">
        {messages.value.map((message) => (
          <div key={message} class="message floating">
            <Note tone={message.tone}>
              <Help text={message.text} />
            </Note>
            <IconButton icon={X} label="Dismiss" onClick={() => dismiss(message)} />
          </div>
        ))}
        {leftBehind.value.map((left) => (
          <section class="progress floating stack" aria-label="Recovered work">
            <p>
              <strong>{left.name}</strong> had unsaved work when Spanwright last ended.
            </p>
            <div class="row">
              <button class="primary" onClick={() => recover(left)}>
                Recover it
              </button>
              <button onClick={() => lookForWork(left)}>Discard it</button>
            </div>
          </section>
        ))}
        {waitingFor.value && (
          <div class="progress floating row" aria-busy>
            <Spinner /> {waitingFor.value}…
          </div>
        )}
        {run.value && (
          <section class="progress floating stack" aria-label="Progress" aria-busy>
            <div class="row">
              <Spinner />
              <h3 class="grow">{run.value.title}</h3>
              <small>{run.value.stopping ? 'Stopping' : run.value.reports.at(-1)?.stage}</small>
            </div>
            <LivePlot reports={run.value.reports.filter(({ cost }) => cost !== null)} />
          </section>
        )}
      </div>
      {dragging.value && (
        <div class="drop-target">
          <h2>Drop to add</h2>
        </div>
      )}
      {answer && (
        <Modal title={`Save “${projectName.value}” first?`} onClose={() => answer('cancel')}>
          <p>Its changes and designs are lost unless you save them.</p>
          <footer>
            <button onClick={() => answer('discard')}>Don’t save</button>
            <button onClick={() => answer('cancel')}>Cancel</button>
            <button class="primary" autofocus onClick={() => answer('save')}>
              Save first
            </button>
          </footer>
        </Modal>
      )}
    </>
  );
}
