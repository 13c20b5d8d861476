import { createRequire } from "node:module";
import { availableParallelism, cpus, totalmem } from "node:os";

/** What a run was made with. It names no host and no user, so results can be published as they are. */
export interface Environment {
  readonly mubes: string;
  readonly machine: string;
}

export function environment(): Environment {
  const { version } = createRequire(import.meta.url)("#manifest") as { version: string };
  const parts = [
    cpus()[0]?.model.trim() ?? process.arch,
    `${availableParallelism()} cores`,
    `${Math.round(totalmem() / 2 ** 30)} GB`,
    `${process.platform} ${process.arch}`,
    `Node ${process.versions.node}`,
  ];
  return { mubes: version, machine: parts.join(", ") };
}
