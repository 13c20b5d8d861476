// The worker in which the library runs. The page stops a long run by ending it.
import { InputError, LimitError } from "../../../bes/base/errors.js";
import { explainExhaustion } from "../../pipeline/memory.js";
import type { Call, Message, Reply } from "../protocol.js";
import { serviceFor } from "./service.js";

const service = serviceFor((event) => postMessage(event));

function messageOf(thrown: unknown): Message {
  const error = explainExhaustion(thrown);
  if (error instanceof InputError) return { kind: "error", message: error.message, place: error.place };
  if (error instanceof LimitError) return { kind: "error", message: error.message };
  if (error instanceof TypeError && /dynamically imported module|module script/.test(error.message))
    return {
      kind: "error",
      message: "a part of the playground cannot be loaded; check its server, and reload the page",
    };
  return { kind: "error", message: `${String(error)}. This is a bug in mubes` };
}

addEventListener("message", ({ data: { name, args } }: MessageEvent<Call>) => {
  const reply = (message: Reply): void => postMessage(message);
  (service[name] as (...given: Call["args"]) => Promise<unknown>)(...args).then(
    (value) => reply({ value }),
    (error: unknown) => reply({ error: messageOf(error) }),
  );
});
