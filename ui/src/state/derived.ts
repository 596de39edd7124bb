import { batch, computed, effect, signal } from '@preact/signals';
import { asFailure } from '../backend';
import type { Failure } from '../types';

/**
 * Keeps the back end's answer to a question that changes with the state. It asks once at a time, and drops answers to
 * questions that have since changed. While it waits, `value` is the last answer.
 */
export function derived<Question, Answer>(
  question: () => Question | undefined,
  ask: (question: Question) => Promise<Answer>,
) {
  const value = signal<Answer | undefined>();
  const failure = signal<Failure | undefined>();
  const answered = signal<string | undefined>();
  const current = computed(() => JSON.stringify(question()) as string | undefined);
  let queue = Promise.resolve();

  function settle(asked: string | undefined, answer?: Answer, error?: Failure) {
    if (asked !== current.peek()) return;
    batch(() => {
      value.value = answer;
      failure.value = error;
      answered.value = asked;
    });
  }

  function refresh(asked = current.peek()) {
    if (asked === undefined) return settle(asked);
    queue = queue.then(async () => {
      if (asked !== current.peek()) return;
      await ask(JSON.parse(asked)).then(
        (answer) => settle(asked, answer),
        (error) => settle(asked, undefined, asFailure(error)),
      );
    });
  }

  effect(() => refresh(current.value));
  return { value, failure, refresh, settled: () => queue, pending: computed(() => current.value !== answered.value) };
}
