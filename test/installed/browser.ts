import { execFileSync } from "node:child_process";
import { chromium } from "playwright-core";

/** The Chromium named by $CHROMIUM, or else the one on the PATH. */
export function launchChromium() {
  const executablePath =
    process.env.CHROMIUM ??
    execFileSync("sh", ["-c", "command -v chromium || command -v google-chrome"], { encoding: "utf8" }).trim();
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}
