/** What the preview's frame tells the page of a drag: whether files are above it, and which were dropped on it. */
export interface Drag {
  type: "drag";
  isOver: boolean;
  dropped: File[];
}

/** What VS Code gives to a webview. The bundler puts it in the place of that global. */
export function acquireVsCodeApi(): { postMessage(message: unknown): void } {
  const postMessage = (message: unknown) => {
    window.parent.postMessage(message, location.origin);
  };
  if (document.documentElement.id === "frame") {
    watchDrags(postMessage);
  }
  return { postMessage };
}

export function watchDrags(tell: (drag: Drag) => void): void {
  for (const type of ["dragover", "dragleave", "drop"] as const) {
    window.addEventListener(type, (event) => {
      if (event.dataTransfer?.types.includes("Files")) {
        event.preventDefault();
        const isOver = type === "dragover" || (type === "dragleave" && event.relatedTarget !== null);
        tell({ type: "drag", isOver, dropped: type === "drop" ? Array.from(event.dataTransfer.files) : [] });
      }
    });
  }
}
