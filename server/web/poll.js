// Keeping a view up to date.

import { ApiError } from './api.js';

const EVERY_MS = 1000;
const OUTDATED_MS = 6000;

/**
 * Runs `refresh` every second while the page is in view, and never twice at once. `outdate` is
 * called when one fails, or none has succeeded for a while, so that the view stops presenting old
 * states as current.
 * @param {AbortSignal} signal
 * @param {() => Promise<void>} refresh
 * @param {(error?: ApiError) => void} outdate
 * @returns {() => void} asks for a refresh as soon as possible
 */
export function poll(signal, refresh, outdate) {
  let timer = 0;
  let watchdog = 0;
  let running = false;
  let wantedAgain = false;

  async function run() {
    wantedAgain = running;
    if (running || signal.aborted || document.hidden) return;
    running = true;
    clearTimeout(timer);
    try {
      await refresh();
      clearTimeout(watchdog);
      watchdog = setTimeout(() => signal.aborted || outdate(), OUTDATED_MS);
    } catch (error) {
      if (signal.aborted) return;
      if (!(error instanceof ApiError)) throw error;
      outdate(error);
    } finally {
      running = false;
      timer = setTimeout(run, wantedAgain ? 0 : EVERY_MS);
    }
  }

  // A phone that sleeps stops its timers too, so the watchdog cannot be left to notice.
  document.addEventListener('visibilitychange', () => (document.hidden ? outdate() : run()), {
    signal,
  });
  queueMicrotask(run);
  return run;
}
