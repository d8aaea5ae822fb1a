// The address after # holds every named field and the view, so that any view can be shared.
const address = (() => {
  const fields = [...document.querySelectorAll("input[name], select[name]")];
  const valueOf = (field) => (field.type === "checkbox" ? (field.checked ? "yes" : "no") : field.value);
  [element("side-a").value, element("side-b").value] = data.example;
  const usual = new Map(fields.map((field) => [field, valueOf(field)]));
  const named = (names) => [...new Set(names.map((name) => entityByName().get(name)))].filter((e) => e !== undefined);
  const state = { picked: [], plotted: null, profile: null, beside: false };

  /** The address of the present view with some changes. */
  function to(changes = {}) {
    const { picked, plotted, profile, beside } = { ...state, ...changes };
    const parts = new URLSearchParams();
    for (const field of fields) if (valueOf(field) !== usual.get(field)) parts.set(field.name, valueOf(field));
    for (const entity of picked) parts.append("pick", data.names[entity]);
    for (const entity of plotted ?? []) parts.append("plot", data.names[entity]);
    if (profile !== null) parts.set("profile", profile);
    else if (beside) parts.set("view", "side-by-side");
    return `#${parts.size ? parts : "view=list"}`;
  }

  /** Sets the fields and the state from the address. Returns what it holds that this page lacks. */
  function read() {
    const parts = new URLSearchParams(location.hash.slice(1));
    const lacking = [...parts.getAll("pick"), ...parts.getAll("plot")].filter((name) => !entityByName().has(name));
    for (const field of fields) {
      const value = parts.get(field.name) ?? usual.get(field);
      if (field.type === "checkbox") field.checked = value === "yes";
      else field.value = value;
      if (valueOf(field) !== value) {
        lacking.push(value);
        field.value = usual.get(field);
      }
    }
    state.picked = named(parts.getAll("pick")).slice(0, data.most_picked);
    state.plotted = parts.has("plot") ? named(parts.getAll("plot")) : null;
    state.profile = parts.get("profile");
    state.beside = parts.get("view") === "side-by-side" && state.picked.length > 0;
    return lacking;
  }

  return { state, to, read, write: () => history.replaceState(null, "", to()) };
})();

/** A link to a view. Its address is renewed before use, since fields change under it. */
function linkTo(changes, properties, ...content) {
  const link = make("a", { href: address.to(changes), ...properties }, ...content);
  for (const event of ["pointerenter", "pointerdown", "focus", "click"]) {
    link.addEventListener(event, () => { link.href = address.to(changes); });
  }
  return link;
}

const profileLink = (entity) =>
  played ? linkTo({ profile: data.names[entity] }, { className: "entity" }, data.names[entity]) : data.names[entity];
