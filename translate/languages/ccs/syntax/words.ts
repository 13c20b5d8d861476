import { characterClass } from "../../text-cursor.js";

/** Of WKTool's languages. */
export const WKTOOL = {
  comment: characterClass(/#/),
  first: characterClass(/[A-Za-z]/),
  rest: characterClass(/\w/),
};

/** Of CAAL's language, in which processes and sets begin with a capital, and actions with a small letter. */
export const CAAL = {
  comment: characterClass(/\*/),
  capital: characterClass(/[A-Z]/),
  small: characterClass(/[a-z]/),
  rest: characterClass(/[\w?!'#^-]/),
};
