// The application, in a worker.
import script from "engine.worker.txt";
import { byId } from "./dom";
import { failure, Files, Mode, Outcome, Reply, Request, Task } from "./messages";

export const STOPPED = "stopped";

async function compile(): Promise<WebAssembly.Module> {
  const text = atob(byId("wasm").textContent ?? "");
  const packed = new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
  const bytes = new Response(packed).body?.pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(bytes).arrayBuffer());
}

export const compiled = compile();
const address = URL.createObjectURL(new Blob([script], { type: "text/javascript" }));

type Listener = (report: string) => void;

export class Engine {
  private worker = this.start();
  private waiting = new Map<number, { done: (outcome: Outcome) => void; listen?: Listener }>();
  private count = 0;

  async run(mode: Mode, request: Request, files: Files, listen?: Listener): Promise<Outcome> {
    const task: Task = { id: ++this.count, module: await compiled, mode, request, files };
    return new Promise((done) => {
      this.waiting.set(task.id, { done, listen });
      this.worker.postMessage(task);
    });
  }

  /** Ends what runs with this error, and frees its memory. */
  reset(error = STOPPED): void {
    this.worker.terminate();
    this.worker = this.start();
    for (const { done } of this.waiting.values()) done(failure(error));
    this.waiting.clear();
  }

  private start(): Worker {
    const worker = new Worker(address);
    worker.onerror = (event) => this.waiting.size > 0 && this.reset(event.message);
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      const task = this.waiting.get(data.id);
      if ("report" in data) return task?.listen?.(data.report);
      this.waiting.delete(data.id);
      task?.done(data.outcome);
    };
    return worker;
  }
}
