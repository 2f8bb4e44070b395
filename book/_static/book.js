// Search shows an extract by fetching each page that it finds, which browsers forbid on file://.
if (location.protocol === "file:") DOCUMENTATION_OPTIONS.SHOW_SEARCH_SUMMARY = false;

// Keep punctuation on the same line as the formula before it.
document.addEventListener("DOMContentLoaded", () => {
  for (const formula of document.querySelectorAll("span.math")) {
    const after = formula.nextSibling;
    if (after?.nodeType !== Node.TEXT_NODE || !/^[.,;:?)]/.test(after.data)) continue;
    after.splitText(1);
    const pair = Object.assign(document.createElement("span"), { className: "unbroken" });
    formula.before(pair);
    pair.append(formula, after);
  }
});

// Docutils gives the entries of the bibliography a role that their list does not allow.
document.addEventListener("DOMContentLoaded", () => {
  for (const entry of document.querySelectorAll(".citation-list > .citation")) entry.role = "listitem";
});
