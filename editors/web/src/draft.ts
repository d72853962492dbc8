/** Keeps the text in the browser. Each tab has its own, and a new tab starts with the one that was edited last. */

const KEY = "wa-playground-text";
/** Where the user has turned storage off, even reading `localStorage` throws. */
const STORES = [() => sessionStorage, () => localStorage];

export function loadDraft(): string | undefined {
  try {
    return STORES.map((store) => store().getItem(KEY)).find((text) => text !== null);
  } catch {
    return undefined;
  }
}

/** Tells whether it worked. If not, closing the page asks first. */
export function saveDraft(text: string): boolean {
  try {
    for (const store of STORES) {
      store().setItem(KEY, text);
    }
    window.removeEventListener("beforeunload", askFirst);
    return true;
  } catch {
    window.addEventListener("beforeunload", askFirst);
    return false;
  }
}

function askFirst(event: Event): void {
  event.preventDefault();
}
