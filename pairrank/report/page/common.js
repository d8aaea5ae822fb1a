// Names reach the page only through textContent and value, so they are never read as markup.
const element = (id) => document.getElementById(id);
const data = JSON.parse(element("data").textContent);
const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
const searchable = data.names.map(folded);
const percent = (share, digits = 0) => `${(100 * share).toFixed(digits)}%`;

/** A test of whether an entity's name holds every word of the query. */
function nameFilter(query) {
  const words = folded(query).split(/\s+/).filter(Boolean);
  return (entity) => words.every((word) => searchable[entity].includes(word));
}
