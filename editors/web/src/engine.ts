/** The page's end of the worker. It sends one request at a time, and withdraws those that are outdated. */

import type { Colour, FromWorker, Marks, Requests, ToWorker } from "./messages";

/** The error of a request that an edit or a later request of its type has replaced. */
export class Withdrawn extends Error {}

/** These requests keep the engine in step with the page, so only `Engine` sends them. */
type Upkeep = "change" | "work" | "store";

interface Job extends Omit<ToWorker, "lease"> {
  resolve?: (result: unknown) => void;
  reject?: (error: Error) => void;
}

export interface Listener {
  colours(colours: Colour[]): void;
  marks(marks: Marks): void;
  /** The work in the background has ended. */
  settled(): void;
  busy(isBusy: boolean): void;
  crashed(cause: string): void;
}

export class Engine {
  private worker?: Worker;
  private running?: { job: Job; lease: string };
  private questions: Job[] = [];
  private readonly files = new Map<string, Uint8Array>();
  private unsentFiles: string[] = [];
  private text = "";
  private isTextSent = false;
  private hasWork = false;

  constructor(private readonly listener: Listener) {}

  /** Withdraws every request about the text before. */
  change(text: string): void {
    this.text = text;
    this.isTextSent = false;
    this.withdraw(() => true);
    this.send();
  }

  /** Keeps a file, for `open` and for imports. */
  store(name: string, bytes: Uint8Array): void {
    this.files.set(name, bytes);
    this.unsentFiles.push(name);
    this.withdraw((type) => type === "work");
    this.send();
  }

  /** It goes ahead of the work in the background, which then resumes from what it has proved. */
  ask<Type extends Exclude<keyof Requests, Upkeep>>(
    type: Type,
    argument: Requests[Type]["argument"],
  ): Promise<Requests[Type]["result"]> {
    this.withdraw((other) => other === type || other === "work");
    return new Promise((resolve, reject) => {
      this.questions.push({ request: { type, ...argument }, resolve: resolve as (result: unknown) => void, reject });
      this.send();
    });
  }

  private withdraw(applies: (type: keyof Requests) => boolean): void {
    const isMeant = (job: Job) => applies(job.request.type);
    for (const job of this.questions.filter(isMeant)) {
      job.reject?.(new Withdrawn());
    }
    this.questions = this.questions.filter((job) => !isMeant(job));
    if (this.running && isMeant(this.running.job)) {
      URL.revokeObjectURL(this.running.lease);
      this.running.job.reject?.(new Withdrawn());
    }
  }

  private next(): Job | undefined {
    const name = this.unsentFiles.shift();
    if (name !== undefined) {
      const request = { type: "store", name } as const;
      return { request, attachment: this.files.get(name) };
    }
    if (!this.isTextSent) {
      this.isTextSent = true;
      const request = { type: "change", text: this.text } as const;
      return { request };
    }
    return this.questions.shift() ?? (this.hasWork ? { request: { type: "work" } } : undefined);
  }

  private send(): void {
    if (this.running) {
      return;
    }
    const job = this.next();
    if (job) {
      this.running = { job, lease: URL.createObjectURL(new Blob()) };
      const message: ToWorker = { request: job.request, attachment: job.attachment, lease: this.running.lease };
      this.worker ??= this.start();
      this.worker.postMessage(message);
    }
    this.listener.busy(job !== undefined);
  }

  private start(): Worker {
    const worker = new Worker("worker.js");
    worker.addEventListener("message", ({ data }: MessageEvent<FromWorker>) => {
      this.receive(data);
    });
    worker.addEventListener("error", () => {
      this.receive({ crash: "its worker did not start" });
    });
    return worker;
  }

  private receive(message: FromWorker): void {
    if ("crash" in message) {
      this.abandon(message.crash);
      return;
    }
    if (!this.running) {
      return;
    }
    const { job, lease } = this.running;
    const { answer, marks, busy } = message;
    URL.revokeObjectURL(lease);
    this.running = undefined;
    this.hasWork = busy;
    if ("Err" in answer) {
      job.reject?.(new Error(answer.Err));
    } else if (job.request.type === "change" && this.isTextSent) {
      this.listener.colours(answer.Ok as Colour[]);
    } else {
      job.resolve?.(answer.Ok);
    }
    if (marks && this.isTextSent) {
      this.listener.marks(marks);
    }
    if (job.request.type === "work" && !busy) {
      this.listener.settled();
    }
    this.send();
  }

  /** The next edit or question starts a new worker. Starting one at once might only repeat the crash. */
  private abandon(cause: string): void {
    this.withdraw(() => true);
    this.worker?.terminate();
    this.worker = this.running = undefined;
    this.unsentFiles = [...this.files.keys()];
    this.isTextSent = false;
    this.listener.crashed(cause);
  }
}
