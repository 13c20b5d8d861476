// build.mjs writes assets.js from page/script.ts and page/style.css, so that a report needs no file to be read.
export const SCRIPT: string;
export const STYLE: string;
