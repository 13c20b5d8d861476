// The words of WKTool's languages.

Name "a name" = text:$([A-Za-z] NamePart*) { return { text, at: offset() }; }
NamePart = [A-Za-z0-9_]

Weight = digits:Digits {
  if (!Number.isSafeInteger(Number(digits))) throw options.source.error("expected a number below 2^53", offset());
  return Number(digits);
}
Digits "a whole number" = $[0-9]+

_ "a space" = ([ \t\r\n\u00a0] / "#" [^\n]*)*
