// The `browser` field of package.json tells a bundler to take ./browser/index.js instead.
export { host } from "./node/index.js";
