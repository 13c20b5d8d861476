import { changedFields, inputsFrom, type Inputs } from "../inputs.js";

/** Sites that share an origin, as those on GitHub Pages do, keep their work apart. */
const STORAGE_KEY = `mubes ${location.pathname.replace(/index\.html$/, "")}`;
/** A short link can unpack to far more than a page can hold. */
const MAX_LINKED_BYTES = 20_000_000;

/** False if the browser refuses, as it does when its storage is full or turned off. */
export function store(inputs: Inputs): boolean {
  try {
    // A reload finds this tab's own text, and a new tab that of the latest edit in any.
    for (const storage of [sessionStorage, localStorage]) storage.setItem(STORAGE_KEY, JSON.stringify(inputs));
    return true;
  } catch {
    return false;
  }
}

export function stored(): Inputs | undefined {
  try {
    return inputsFrom(JSON.parse(sessionStorage.getItem(STORAGE_KEY) ?? localStorage.getItem(STORAGE_KEY) ?? ""));
  } catch {
    return undefined;
  }
}

/** The inputs as JSON, deflated, in base64url. They stand after the #, which a browser sends to no server. */
export async function linkTo(inputs: Inputs): Promise<string> {
  const packed = new Blob([JSON.stringify(changedFields(inputs))])
    .stream()
    .pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return new URL(`#${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`, location.href).href;
}

/** Throws if the fragment is no such link. */
export async function linked(fragment: string): Promise<Inputs> {
  const base64 = fragment.slice(1).replaceAll("-", "+").replaceAll("_", "/");
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  let length = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      if ((length += chunk.length) > MAX_LINKED_BYTES) throw new RangeError("too large");
      controller.enqueue(chunk);
    },
  });
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(limit);
  return inputsFrom(await new Response(unpacked).json());
}
