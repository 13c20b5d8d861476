import type { Answer, Clingo, Ending, Request, Running } from "./clingo.js";
import type { WorkerMessage } from "./wasm.js";

/** A host's thread that runs `serveClingo`. */
export interface ClingoWorker {
  /** Transfers the program's buffer. */
  post(request: Request): void;
  /** An idle worker must not keep the host's process alive. */
  setIdle?(isIdle: boolean): void;
  terminate(): void;
}

/** `receive` gets what the worker posts, and an error if the worker fails or ends. */
export type StartWorker = (receive: (message: WorkerMessage) => void) => ClingoWorker;

/**
 * A worker is not kept after a program of more bytes than this, as WebAssembly memory never shrinks. So it can use
 * clasp mode, which reads aspif without the grounder and saves over a third of the time, but works only once.
 */
const LARGE_PROGRAM = 1 << 22;

const STOPPED: Ending = { error: "it was stopped" };

interface Member {
  readonly worker: ClingoWorker;
  /** Set while the worker has a request. */
  receive?: (message: WorkerMessage) => void;
}

/** clingo-wasm in workers that are kept warm between runs. One that failed or was stopped is never used again. */
export class WorkerPool implements Clingo {
  private readonly idle = new Set<Member>();
  private readonly waiting = new Set<() => void>();
  private running = 0;

  /** Runs beyond `mostRuns` wait their turn, as each worker holds a whole clingo. */
  constructor(
    private readonly startWorker: StartWorker,
    private readonly mostRuns: number,
  ) {}

  start(request: Request, onAnswer: (answer: Answer) => void): Running {
    let stop = (): void => undefined;
    const ending = new Promise<Ending>((resolve) => {
      const begin = (): void => {
        const member = this.take();
        const isLarge = request.program.length > LARGE_PROGRAM;
        const finish = (result: Ending): void => {
          stop = () => undefined;
          member.receive = undefined;
          if ("error" in result || isLarge) member.worker.terminate();
          else this.idle.add(member);
          member.worker.setIdle?.(true);
          this.running--;
          resolve(result);
          this.beginWaiting();
        };
        stop = () => finish(STOPPED);
        member.receive = (message) => (message instanceof Int32Array ? onAnswer(message) : finish(message));
        this.running++;
        const mode = isLarge && request.format === "aspif" ? "--mode=clasp" : "--single-shot";
        member.worker.post({ ...request, flags: [mode, ...request.flags] });
      };
      stop = () => {
        this.waiting.delete(begin);
        resolve(STOPPED);
      };
      this.waiting.add(begin);
      this.beginWaiting();
    });
    return { ending, stop: () => stop() };
  }

  private take(): Member {
    for (const member of this.idle) {
      this.idle.delete(member);
      member.worker.setIdle?.(false);
      return member;
    }
    const member: Member = {
      worker: this.startWorker((message) => (member.receive ? member.receive(message) : this.idle.delete(member))),
    };
    return member;
  }

  private beginWaiting(): void {
    for (const begin of this.waiting) {
      if (this.running === this.mostRuns) return;
      this.waiting.delete(begin);
      begin();
    }
  }
}
