import { served } from '../figures';
import { count, money, moneyChange } from '../format';
import { liveStage } from '../state/live';
import { keepScenario, shown } from '../state/scenarios';

const STAGES = { draft: 'Designing…', proof: 'The proof follows…' };

/** What the last change did to the cost. */
export function LiveStatus() {
  const [scenario, stage] = [shown.value, liveStage.value];
  if (!scenario?.before && !stage) return null;
  const total = scenario?.summary.cost.total;
  const more = scenario?.before ? served(scenario.summary) - scenario.before.served : 0;
  return (
    <div class="live floating row" role="status" aria-label="Last change" aria-busy={!!stage}>
      {scenario && <strong>{money(total, scenario.summary.currency)}</strong>}
      {scenario?.before && <span id="change">{moneyChange((total ?? 0) - scenario.before.total)}</span>}
      {more !== 0 && (
        <span id="served">{`${more < 0 ? '-' : '+'}${count(Math.abs(more), scenario?.job === 'wsn' ? 'sensor' : 'home')}`}</span>
      )}
      {stage && <small>{STAGES[stage]}</small>}
      {scenario?.state === 'working' && (
        <button title="Keep this design as a scenario" onClick={() => keepScenario(scenario)}>
          Keep
        </button>
      )}
    </div>
  );
}
