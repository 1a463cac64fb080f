export interface Throttled {
  /** Runs the task now if it has rested, and otherwise once it has. */
  request(): void;
  cancel(): void;
}

export function throttle(task: () => void, restMs: number): Throttled {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let waiting = false;
  const run = (): void => {
    waiting = false;
    timer = setTimeout(() => {
      timer = undefined;
      if (waiting) run();
    }, restMs);
    task();
  };
  return {
    request() {
      if (timer === undefined) run();
      else waiting = true;
    },
    cancel() {
      waiting = false;
    },
  };
}
