import type { Event, Reply, Service } from "../protocol.js";

/** A call that is no longer wanted may run this long, since a new worker has to load its code again. */
const GRACE_MS = 300;

type Value<Name extends keyof Service> = Awaited<ReturnType<Service[Name]>>;

/** One worker, which serves only the latest call. */
export class WorkerClient {
  private worker?: Worker;
  /** The call in the worker. */
  private running?: { readonly ended: Promise<void>; end(): void };
  private latest = 0;
  /** True from a call until it ends or is given up. */
  isBusy = false;

  /** Starts the worker ahead of its first call. */
  start(): Worker {
    return (this.worker ??= new Worker(new URL("./worker.js", import.meta.url), { type: "module" }));
  }

  /** Undefined if a later call or `stop` came first. */
  async call<Name extends keyof Service>(
    name: Name,
    args: Parameters<Service[Name]>,
    onEvent?: (event: Event) => void,
  ): Promise<Reply<Value<Name>> | undefined> {
    const cancelled = this.cancel();
    this.isBusy = true;
    const id = await cancelled;
    if (id !== this.latest) return undefined;
    const worker = this.start();
    let reply: Reply<Value<Name>> | undefined;
    let end = (): void => undefined;
    const ended = new Promise<void>((resolve) => (end = () => ((this.running = undefined), resolve())));
    this.running = { ended, end };
    worker.onmessage = ({ data }: MessageEvent<Event | Reply<Value<Name>>>) => {
      if (!("value" in data || "error" in data)) return id === this.latest && onEvent?.(data);
      reply = data;
      end();
    };
    worker.onerror = ({ message = "it could not be loaded" }) => {
      reply = { error: { kind: "error", message: `the worker failed: ${message}` } };
      this.terminate();
    };
    worker.postMessage({ name, args });
    await ended;
    if (id !== this.latest) return undefined;
    this.isBusy = false;
    return reply;
  }

  /** Gives up the call in hand, and returns the number of the next. */
  async cancel(): Promise<number> {
    const id = ++this.latest;
    this.isBusy = false;
    const { running } = this;
    if (!running) return id;
    await Promise.race([running.ended, new Promise((resolve) => setTimeout(resolve, GRACE_MS))]);
    if (this.running === running) this.terminate();
    return id;
  }

  stop(): void {
    this.latest++;
    this.isBusy = false;
    if (this.running) this.terminate();
  }

  private terminate(): void {
    if (this.worker) Object.assign(this.worker, { onmessage: null, onerror: null }).terminate();
    this.worker = undefined;
    this.running?.end();
  }
}
