export type Tasks = Record<string, (...args: never[]) => Promise<unknown>>;
export type Place = "background" | "page";

export interface TaskRequest {
  place: Place;
  task: string;
  args: unknown[];
}

export interface TaskOutcome {
  value?: unknown;
  error?: string;
}

/** Takes work as messages from the conductor extension, so that no debugger evaluates the code that is timed. */
export function serve(here: Place, given: Tasks): void {
  const tasks: Tasks = { ...given, ping: async () => true };
  chrome.runtime.onMessageExternal.addListener(({ place, task, args }: TaskRequest, _sender, respond) => {
    if (place !== here) return false;
    tasks[task]!(...(args as never[])).then(
      (value) => respond({ value }),
      (error) => respond({ error: `${task}: ${error}` }),
    );
    return true;
  });
}
