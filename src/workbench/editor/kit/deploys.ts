import { sleep } from "./sleep";

/** A press of Deploy waits for this work, so that what it changes is in the deploy. */
export function holdingDeploys(work: Promise<unknown>): void {
  const button = document.querySelector<HTMLElement>("#red-ui-header-button-deploy");
  let isWanted = false;
  const hold = (event: Event): void => {
    event.stopImmediatePropagation();
    event.preventDefault();
    isWanted = true;
  };
  button?.addEventListener("click", hold, true);
  void Promise.allSettled([work]).then(async () => {
    // A change reaches its node by a timer.
    await sleep(0);
    button?.removeEventListener("click", hold, true);
    if (isWanted) button?.click();
  });
}
