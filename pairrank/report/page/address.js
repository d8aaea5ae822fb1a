// The address after # holds every named field and the view, so that any view can be shared.
const MOST_LINES = 6;
const address = (() => {
  const fields = [...document.querySelectorAll("input[name], select[name]")];
  const valueOf = (field) => (field.type === "checkbox" ? (field.checked ? "yes" : "no") : field.value);
  const usual = new Map(fields.map((field) => [field, valueOf(field)]));
  const named = (names) => [...new Set(names.map((name) => entityByName().get(name)))].filter((e) => e !== undefined);
  const state = { picked: [], plotted: null, profile: null, beside: false, only: false };
  const known = new Set([...fields.map((field) => field.name), "pick", "plot", "profile", "view", "only"]);

  /** The address of the present view with some changes. */
  function to(changes = {}) {
    const { picked, plotted, profile, beside, only } = { ...state, ...changes };
    const parts = new URLSearchParams();
    for (const field of fields) {
      const value = changes.fields?.[field.name] ?? valueOf(field);
      if (value !== usual.get(field)) parts.set(field.name, value);
    }
    for (const entity of picked) parts.append("pick", data.names[entity]);
    for (const entity of plotted ?? []) parts.append("plot", data.names[entity]);
    if (profile !== null) parts.set("profile", profile);
    else if (beside) parts.set("view", "side-by-side");
    if (profile !== null && only) parts.set("only", "asked");
    return `#${parts.size ? parts : "view=list"}`;
  }

  /** Sets the fields and the state from the address. Returns what this page lacks, and has no room for. */
  function read() {
    const parts = new URLSearchParams(location.hash.slice(1));
    const lacking = [...parts.getAll("pick"), ...parts.getAll("plot")].filter((name) => !entityByName().has(name));
    const choices = { view: ["list", "side-by-side"], only: ["asked"] };
    for (const [key, value] of parts) {
      const isRepeated = key !== "pick" && key !== "plot" && parts.get(key) !== value;
      if (!known.has(key) || isRepeated || choices[key]?.includes(value) === false) lacking.push(`${key}=${value}`);
    }
    for (const field of fields) {
      const value = parts.get(field.name) ?? usual.get(field);
      if (field.type === "checkbox") field.checked = value === "yes";
      else field.value = value;
      if (valueOf(field) !== value) {
        lacking.push(value);
        field.value = usual.get(field);
      }
    }
    const [picked, plotted] = ["pick", "plot"].map((key) => named(parts.getAll(key)));
    const surplus = [...picked.splice(data.most_picked), ...plotted.splice(MOST_LINES)].map((entity) => data.names[entity]);
    state.picked = picked;
    state.plotted = parts.has("plot") ? plotted : null;
    state.only = parts.get("only") === "asked";
    state.profile = parts.get("profile");
    state.beside = parts.get("view") === "side-by-side" && state.picked.length > 0;
    if (parts.get("view") === "side-by-side" && !state.beside) lacking.push("view=side-by-side");
    return { lacking, surplus };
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
  played ? linkTo({ profile: data.names[entity], only: false }, { className: "entity" }, data.names[entity]) : data.names[entity];
